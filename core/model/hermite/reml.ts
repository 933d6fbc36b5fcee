import { choleskyOfTriangle, diagonalIndex } from '../../math/cholesky.ts';
import { minimise } from '../../math/minimise.ts';
import { LOG_TWO_PI } from '../../math/normal.ts';
import { mean } from '../../math/summary.ts';
import { countObservations, valuesBetween, type Trajectory } from '../study.ts';
import type { Curve } from './curve.ts';
import { NO_SHARES, type ErrorShares } from './model.ts';
import { PatientGroup, statisticsLength } from './statistics.ts';

export interface RemlFit extends ErrorShares {
  logRho: number;
  sigma: number;
  /** The restricted log likelihood, with the constants that R's nlme keeps. */
  logLikelihood: number;
}

const KNOTS = 7;
/** An estimated share leaves this much of the rest to the fading part, so that ρ keeps a meaning. */
const LEFT_TO_FADE = 0.01;
/** Visits beyond a patient's first, and beyond one a knot, that three parameters need at the least. */
const FEWEST_SPARE_VISITS = 5;

/** Closer together early on, and each at a real visit, so that every one is pinned down by data. */
export function flexibleKnots(patients: readonly Trajectory[]): number[] {
  const times = [...new Set(patients.flatMap((patient) => [...patient.times]))].sort((a, b) => a - b);
  const first = times[0];
  const last = times[times.length - 1];
  if (times.length <= KNOTS) return times;
  const knots = [first];
  for (let k = 1; k < KNOTS; k++) {
    const wanted = first + (last - first) * (k / (KNOTS - 1)) ** 2;
    const later = times.filter((time) => time > knots[knots.length - 1]);
    if (later.length === 0) break;
    knots.push(later.reduce((best, time) => (Math.abs(time - wanted) < Math.abs(best - wanted) ? time : best)));
  }
  return knots;
}

function piecewiseLinear(knots: readonly number[]): Pick<Curve, 'coefficients' | 'basis'> {
  return {
    coefficients: knots.map(String),
    basis(time: number, _: number, row: Float64Array): void {
      const right = knots.findIndex((knot) => knot >= time);
      row.fill(0);
      row[right] = right === 0 ? 1 : (time - knots[right - 1]) / (knots[right] - knots[right - 1]);
      if (right > 0) row[right - 1] = 1 - row[right];
    },
  };
}

/**
 * The shares that are not `given`, by restricted maximum likelihood under a piecewise linear mean.
 * Undefined when the patients are too few, or vary too little, to tell the parts of the variance apart.
 * The knots and the starts follow the visits; `timeScaleYears` sets only the ρ beyond which the likelihood is flat.
 */
export function fitShares(
  patients: readonly Trajectory[],
  given: Partial<ErrorShares> = {},
  timeScaleYears = 1,
): RemlFit | undefined {
  const knots = flexibleKnots(patients);
  const size = knots.length;
  const freedom = countObservations(patients) - size;
  if (patients.length < 2 || freedom - patients.length < FEWEST_SPARE_VISITS) return undefined;
  const centre = mean(valuesBetween(patients, -Infinity, Infinity));
  const centred = patients.map(({ times, values }) => ({ times, values: values.map((value) => value - centre) }));
  const group = new PatientGroup({ curve: piecewiseLinear(knots), priors: { timeScaleYears } }, centred, 0);
  const statistics = new Float64Array(statisticsLength(size));

  // A share is a squared sine of what is left, so that the search has no walls and can still reach zero.
  const fitAt = ([logRho, ...angles]: number[]): RemlFit => {
    const partOf = (rest: number): number => (1 - LEFT_TO_FADE) * rest * Math.sin(angles.pop() as number) ** 2;
    const noiseShare = given.noiseShare ?? partOf(1 - (given.subjectShare ?? 0));
    const subjectShare = given.subjectShare ?? partOf(1 - noiseShare);
    group.setShares({ subjectShare, noiseShare });
    group.writeStatistics(0, logRho, statistics, 0);
    const factor = choleskyOfTriangle(statistics, size + 1);
    const residual = factor[diagonalIndex(size)] ** 2;
    const variance = residual > 1e-12 * statistics[diagonalIndex(size)] ? residual / freedom : NaN;
    let logLikelihood = -0.5 * (freedom * (LOG_TWO_PI + Math.log(variance) + 1) + statistics[statistics.length - 2]);
    for (let j = 0; j < size; j++) logLikelihood -= Math.log(factor[diagonalIndex(j)]);
    return { subjectShare, noiseShare, logRho, sigma: Math.sqrt(variance), logLikelihood };
  };

  // A slow fade can pass for a patient effect and a fast one for noise, so there may be a mode at either end.
  const free = [given.subjectShare, given.noiseShare].filter((share) => share === undefined).length;
  const span = knots[size - 1] - knots[0];
  const [best] = [
    [Math.log(span / 30), 0.8, 0.2],
    [Math.log(span / 2), 0.3, 0.4],
  ]
    .map((start) => minimise((point) => -fitAt(point).logLikelihood, start.slice(0, 1 + free), { tolerance: 1e-7 }))
    .sort((a, b) => a.value - b.value || 0);
  return Number.isFinite(best.value) ? fitAt(best.point) : undefined;
}

/** The shares that the residuals show, and how much better they fit than none: twice the gain in log likelihood. */
export interface ResidualShares extends ErrorShares {
  likelihoodRatio: number;
}

export function residualShares(patients: readonly Trajectory[], timeScaleYears = 1): ResidualShares | null {
  const free = fitShares(patients, {}, timeScaleYears);
  const published = fitShares(patients, NO_SHARES, timeScaleYears);
  if (!free || !published) return null;
  const { subjectShare, noiseShare, logLikelihood } = free;
  return { subjectShare, noiseShare, likelihoodRatio: Math.max(0, 2 * (logLikelihood - published.logLikelihood)) };
}
