import gammaln from '@stdlib/math-base-special-gammaln';
import { choleskyOfTriangle, diagonalIndex } from '../../../math/cholesky.ts';
import { logSumExp, maximum } from '../../../math/log-sum.ts';
import { LOG_TWO_PI } from '../../../math/normal.ts';
import type { RandomStream } from '../../../math/random.ts';
import { mean } from '../../../math/summary.ts';
import { CoefficientPosterior } from '../coefficient-posterior.ts';
import type { Model } from '../model.ts';
import { logLogRhoPrior, logTurningPointPrior, timeScaleOf } from '../priors.ts';
import { Point, type CohortStatistics } from './cohort-statistics.ts';
import type { GibbsChain } from './gibbs.ts';

/** Of the importance density: heavy tails keep the weights bounded. */
const DEGREES_OF_FREEDOM = 5;
/** Added to each of its variances, so that a chain that never moved along some axis still gives a density. */
const LEAST_VARIANCE = 1e-12;

/**
 * log m(internal | subset), as the harmonic mean of the internal likelihood over the joint posterior. It is consistent,
 * but its variance is infinite: at any practical length it is too high, and most so for the subsets that predict worst.
 */
export function harmonicMean(chain: GibbsChain, count: number): number {
  const inverses = new Float64Array(count);
  for (let i = 0; i < count; i++) {
    chain.step();
    inverses[i] = -chain.internalLogLikelihood();
  }
  return Math.log(count) - logSumExp(inverses);
}

/** log(likelihood × prior) over (α, log ρ, each study's log τ), with θ integrated out. */
function collapsedDensity(model: Model, statisticsAt: CohortStatistics): (x: Float64Array) => number {
  const { curve, priors } = model;
  const point = new Point(model);
  const posterior = new CoefficientPosterior(model);
  const logGammaConstant = priors.gammaShape * Math.log(priors.gammaRate) - gammaln(priors.gammaShape);
  return (x) => {
    statisticsAt(x[0], x[1], point);
    let axis = 2;
    let total = logTurningPointPrior(x[0], curve.plateauYears, priors) + logLogRhoPrior(x[1], priors);
    const tauOf = (statistics: Float64Array): number => {
      const count = statistics[statistics.length - 1];
      if (count === 0) return 0;
      const logTau = x[axis++];
      const tau = Math.exp(logTau);
      total += logGammaConstant + (priors.gammaShape + count / 2) * logTau - priors.gammaRate * tau;
      total -= 0.5 * (statistics[statistics.length - 2] + count * LOG_TWO_PI);
      return tau;
    };
    posterior.condition(point.internal, tauOf(point.internal), point.external, tauOf(point.external));
    return total + posterior.logIntegral();
  };
}

/** A Student's t with the columns' mean and covariance. The function writes a draw into `x` and gives its log density. */
function studentAround(
  columns: readonly Float64Array[],
  units: readonly number[],
  random: RandomStream,
): (x: Float64Array) => number {
  const size = columns.length;
  const centres = columns.map(mean);
  const covariance = columns.flatMap((a, i) =>
    columns
      .slice(0, i + 1)
      .map(
        (b, j) =>
          mean(a.map((value, k) => (value - centres[i]) * (b[k] - centres[j]))) +
          (i === j ? LEAST_VARIANCE * units[i] ** 2 : 0),
      ),
  );
  const factor = choleskyOfTriangle(covariance, size);
  const power = (DEGREES_OF_FREEDOM + size) / 2;
  let logConstant =
    gammaln(power) - gammaln(DEGREES_OF_FREEDOM / 2) - (size / 2) * Math.log(DEGREES_OF_FREEDOM * Math.PI);
  for (let i = 0; i < size; i++) logConstant -= Math.log(factor[diagonalIndex(i)]);
  return (x) => {
    const stretch = Math.sqrt(DEGREES_OF_FREEDOM / (2 * random.gamma(DEGREES_OF_FREEDOM / 2)));
    let squares = 0;
    x.set(centres);
    for (let j = 0; j < size; j++) {
      const z = stretch * random.normal();
      squares += z * z;
      for (let i = j; i < size; i++) x[i] += factor[diagonalIndex(i) - i + j] * z;
    }
    return logConstant - power * Math.log1p(squares / DEGREES_OF_FREEDOM);
  };
}

/**
 * log m(cohort), by Pajor's corrected arithmetic mean: likelihood × prior is integrated over a box by importance
 * sampling, and divided by the box's posterior probability. Every other draw sets the box, and the rest measure that.
 */
export function correctedArithmeticMean(
  model: Model,
  statisticsAt: CohortStatistics,
  chain: GibbsChain,
  count: number,
  random: RandomStream,
): number {
  const everyAxis = [0, 1, 2, 3].map(() => new Float64Array(count));
  for (let i = 0; i < count; i++) {
    chain.step();
    everyAxis[0][i] = chain.turningPoint;
    everyAxis[1][i] = chain.logRho;
    everyAxis[2][i] = Math.log(chain.internalTau);
    everyAxis[3][i] = Math.log(chain.externalTau);
  }
  const columns = everyAxis.filter(([first]) => first > -Infinity);
  const even = columns.map((column) => column.filter((_, i) => i % 2 === 0));
  const lows = even.map((values) => -maximum(values.map((value) => -value)));
  const highs = even.map(maximum);
  const isInBox = (value: number, axis: number): boolean => value >= lows[axis] && value <= highs[axis];
  let inside = 0;
  for (let i = 1; i < count; i += 2) inside += Number(columns.every((column, axis) => isInBox(column[i], axis)));

  const logDensity = collapsedDensity(model, statisticsAt);
  // α comes first, and is the only axis that is a time and not a logarithm.
  const units = columns.map((_, axis) => (axis === 0 ? timeScaleOf(model.priors) : 1));
  const drawInto = studentAround(columns, units, random);
  const x = new Float64Array(columns.length);
  const logWeights = new Float64Array(count).map(() => {
    const logProposal = drawInto(x);
    return x.every(isInBox) ? logDensity(x) - logProposal : -Infinity;
  });
  return logSumExp(logWeights) - Math.log(count) - Math.log(inside / Math.floor(count / 2));
}
