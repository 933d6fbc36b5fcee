import gammaln from '@stdlib/math-base-special-gammaln';
import { logBeta } from '../../math/beta.ts';
import { categorical } from '../../math/categorical.ts';
import { logSumExp, normaliseLogWeights } from '../../math/log-sum.ts';
import { LOG_TWO_PI } from '../../math/normal.ts';
import type { RandomStream } from '../../math/random.ts';
import { mean, sumOf } from '../../math/summary.ts';

/** A model of one unknown mean, in which any group of units reduces to the sum of their statistics. */
export interface ConjugateModel {
  /** Of one unit: a single observation, or in the mixed model a patient's series. */
  statisticsOf(values: readonly number[]): Float64Array;
  logMarginal(statistics: Float64Array): number;
  /** Returns a function that draws the mean from its posterior. */
  posterior(statistics: Float64Array): (random: RandomStream) => number;
}

/** The prior variance of a mean; in the mixed model, as a multiple of the residual variance. */
const MEAN_VARIANCE = 100;

/** Successes and failures, under a uniform prior. */
export const bernoulliModel: ConjugateModel = {
  statisticsOf: (values) => Float64Array.of(sumOf(values), values.length - sumOf(values)),
  logMarginal: (counts) => logBeta(1 + counts[0], 1 + counts[1]),
  posterior: (counts) => (random) => {
    const successes = random.gamma(1 + counts[0]);
    return successes / (successes + random.gamma(1 + counts[1]));
  },
};

/** Observations of variance 1. The statistics are their number, sum and sum of squares. */
export const normalModel: ConjugateModel = {
  statisticsOf: (values) => Float64Array.of(values.length, sumOf(values), sumOf(values.map((value) => value * value))),
  logMarginal(s) {
    const precision = s[0] + 1 / MEAN_VARIANCE;
    return -0.5 * (s[0] * LOG_TWO_PI + Math.log(precision * MEAN_VARIANCE) + s[2] - (s[1] * s[1]) / precision);
  },
  posterior:
    ([count, sum]) =>
    (random) => {
      const precision = count + 1 / MEAN_VARIANCE;
      return sum / precision + random.normal() / Math.sqrt(precision);
    },
};

/** The patient variance over the residual one takes these values, each as likely: 0, and 1/256 to 32 in steps of √2. */
export const VARIANCE_RATIOS = [0, ...Array.from({ length: 27 }, (_, k) => 2 ** (k / 2 - 8))];

/** The normal-gamma posterior at one ratio, from its four statistics: see `mixedModel`. */
function atRatio(
  s: Float64Array,
  ratio: number,
): { precision: number; centre: number; rate: number; logWeight: number } {
  const at = 1 + 4 * ratio;
  const precision = s[at] + 1 / MEAN_VARIANCE;
  const centre = s[at + 1] / precision;
  const rate = 1 + (s[at + 2] - centre * s[at + 1]) / 2;
  const logWeight = -0.5 * (s[at + 3] + Math.log(precision * MEAN_VARIANCE)) - (1 + s[0] / 2) * Math.log(rate);
  return { precision, centre, rate, logWeight };
}

/**
 * A random intercept for each patient, with a Gamma(1, 1) prior on the residual precision. The statistics are the number
 * of observations, then for each variance ratio 1ᵀR⁻¹1, 1ᵀR⁻¹y, yᵀR⁻¹y and log det R.
 */
export const mixedModel: ConjugateModel = {
  statisticsOf(values) {
    const count = values.length;
    const average = mean(values);
    const within = sumOf(values.map((value) => (value - average) ** 2));
    const statistics = new Float64Array(1 + 4 * VARIANCE_RATIOS.length).fill(count);
    VARIANCE_RATIOS.forEach((ratio, k) => {
      const weight = count / (1 + count * ratio);
      statistics.set(
        [weight, weight * average, within + weight * average * average, Math.log1p(count * ratio)],
        1 + 4 * k,
      );
    });
    return statistics;
  },
  logMarginal: (s) =>
    logSumExp(VARIANCE_RATIOS.map((_, k) => atRatio(s, k).logWeight)) -
    Math.log(VARIANCE_RATIOS.length) +
    gammaln(1 + s[0] / 2) -
    (s[0] / 2) * LOG_TWO_PI,
  posterior(s) {
    const parts = VARIANCE_RATIOS.map((_, k) => atRatio(s, k));
    const drawRatio = categorical(normaliseLogWeights(parts.map(({ logWeight }) => logWeight)));
    return (random) => {
      const { precision, centre, rate } = parts[drawRatio(random)];
      return centre + random.normal() * Math.sqrt(rate / (precision * random.gamma(1 + s[0] / 2)));
    };
  },
};
