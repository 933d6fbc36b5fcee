import { logNormalCdf, logNormalDensity } from '../../math/normal.ts';
import type { Curve } from './curve.ts';

export interface Priors {
  levelVariance: number;
  slopeVariance: number;
  gammaShape: number;
  gammaRate: number;
  turningPoint: { mean: number; sd: number };
  logRhoVariance: number;
}

/** The prior variance of each coefficient, in the curve's order. */
export function coefficientVariances(curve: Curve, priors: Priors): Float64Array {
  const size = curve.coefficients.length;
  return new Float64Array(size).fill(priors.levelVariance).fill(priors.slopeVariance, size - 2);
}

/** The log density of α: normal, truncated to (0, T). */
export function logTurningPointPrior(turningPoint: number, plateauYears: number, priors: Priors): number {
  const { mean, sd } = priors.turningPoint;
  // Mirrored where needed, so that the mass inside is a difference of two lower tails and keeps its digits.
  const nearer = Math.min(mean, plateauYears - mean);
  const logUpper = logNormalCdf(nearer / sd);
  const logMass = logUpper + Math.log(-Math.expm1(logNormalCdf((nearer - plateauYears) / sd) - logUpper));
  return logNormalDensity((turningPoint - mean) / sd) - Math.log(sd) - logMass;
}

export function logLogRhoPrior(logRho: number, priors: Priors): number {
  const sd = Math.sqrt(priors.logRhoVariance);
  return logNormalDensity(logRho / sd) - Math.log(sd);
}
