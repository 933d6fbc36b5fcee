import { exp, expm1, log } from '../../math/elementary.ts';
import type { ErrorShares } from './model.ts';

/** The likelihood is taken as flat beyond ρ = e¹⁷ units of time, where whitening would leave too few digits. */
const LOG_RHO_LIMIT = 17;

// A visit's step is four numbers, side by side in one array so that thousands of whitenings stay cheap to make. Their
// places are functions, because the bundler turns constants into variables, which slows these loops by about 5%.
const STEP_LENGTH = 4;
/** φ = exp(−gap/ρ): how much of the fading part is left from the visit before. */
const phiAt = (visit: number): number => 4 * visit;
/** One over the standard deviation of the error in predicting this visit from the earlier ones. */
const errorScaleAt = (visit: number): number => 4 * visit + 1;
/** The Kalman gains: how much of that error is put down to the patient effect, and how much to the level. */
const effectGainAt = (visit: number): number => 4 * visit + 2;
const levelGainAt = (visit: number): number => 4 * visit + 3;

/**
 * Turns the visits of patients, laid end to end, into independent errors of variance 1, in one pass. Each value is
 * replaced by its standardised error of prediction from the patient's earlier values (Schweppe, 1965). That multiplies
 * by the inverse Cholesky factor of the correlation matrix R, and log det R is the sum of the errors' log variances.
 */
export class Whitening {
  logDeterminant = NaN;
  /** Years since the previous visit; infinite at a patient's first, which makes φ zero. */
  private readonly gaps: Float64Array;
  private readonly steps: Float64Array;
  private readonly highestLogRho: number;
  private isMarkov = true;

  constructor(gaps: Float64Array, timeScaleYears: number) {
    this.highestLogRho = LOG_RHO_LIMIT + log(timeScaleYears);
    this.gaps = gaps;
    this.steps = new Float64Array(STEP_LENGTH * gaps.length);
  }

  /**
   * Works out each visit's step, by the variances of a Kalman filter on two states: the patient effect, and the level,
   * which adds the fading part to it. In these terms the level's variance is a sum of positive parts, and keeps its
   * digits however close two visits are.
   */
  set(logRho: number, { subjectShare, noiseShare }: ErrorShares): void {
    const { gaps, steps } = this;
    const decayRate = exp(-Math.min(this.highestLogRho, logRho));
    const fadingShare = 1 - subjectShare - noiseShare;
    let effectVariance = 0;
    let levelVariance = 0;
    let covariance = 0;
    let determinant = 1;
    this.logDeterminant = 0;
    this.isMarkov = fadingShare === 1;
    for (let i = 0; i < gaps.length; i++) {
      if (gaps[i] === Infinity) effectVariance = subjectShare;
      // Predict this visit from the one before.
      const faded = -expm1(-gaps[i] * decayRate);
      const phi = 1 - faded;
      levelVariance =
        phi * (phi * levelVariance + 2 * faded * covariance) +
        faded * (faded * effectVariance + fadingShare * (1 + phi));
      covariance = phi * covariance + faded * effectVariance;
      const precision = 1 / (levelVariance + noiseShare);
      steps[phiAt(i)] = phi;
      steps[errorScaleAt(i)] = Math.sqrt(precision);
      steps[effectGainAt(i)] = covariance * precision;
      steps[levelGainAt(i)] = levelVariance * precision;
      // A logarithm is slow, so the variances are multiplied together until their product nears underflow.
      determinant *= levelVariance + noiseShare;
      if (determinant < 1e-200 || i === gaps.length - 1) {
        this.logDeterminant += log(determinant);
        determinant = 1;
      }
      // Take in what this visit shows.
      effectVariance -= covariance * covariance * precision;
      covariance *= noiseShare * precision;
      levelVariance *= noiseShare * precision;
    }
  }

  /** Whitens a matrix that is stored column by column. The columns must be even in number. */
  apply(matrix: Float64Array, out: Float64Array): void {
    const count = this.gaps.length;
    for (let start = 0; start < matrix.length; start += 2 * count) {
      if (this.isMarkov) this.whitenMarkov(matrix, start, start + count, out);
      else this.whitenByFilter(matrix, start, start + count, out);
    }
  }

  /** The exponential kernel is Markov: subtract φ times the row before, then scale. */
  private whitenMarkov(matrix: Float64Array, left: number, right: number, out: Float64Array): void {
    const { steps } = this;
    let leftBefore = 0;
    let rightBefore = 0;
    for (let i = 0; i < right - left; i++) {
      const leftValue = matrix[left + i];
      const rightValue = matrix[right + i];
      out[left + i] = (leftValue - steps[phiAt(i)] * leftBefore) * steps[errorScaleAt(i)];
      out[right + i] = (rightValue - steps[phiAt(i)] * rightBefore) * steps[errorScaleAt(i)];
      leftBefore = leftValue;
      rightBefore = rightValue;
    }
  }

  /** The Kalman filter itself. It takes two columns at once, because each step of one must wait for the step before. */
  private whitenByFilter(matrix: Float64Array, left: number, right: number, out: Float64Array): void {
    const { gaps, steps } = this;
    let leftEffect = 0;
    let rightEffect = 0;
    let leftLevel = 0;
    let rightLevel = 0;
    for (let i = 0; i < gaps.length; i++) {
      if (gaps[i] === Infinity) leftEffect = rightEffect = 0;
      const phi = steps[phiAt(i)];
      leftLevel = phi * leftLevel + (1 - phi) * leftEffect;
      rightLevel = phi * rightLevel + (1 - phi) * rightEffect;
      const leftError = matrix[left + i] - leftLevel;
      const rightError = matrix[right + i] - rightLevel;
      out[left + i] = leftError * steps[errorScaleAt(i)];
      out[right + i] = rightError * steps[errorScaleAt(i)];
      leftEffect += leftError * steps[effectGainAt(i)];
      rightEffect += rightError * steps[effectGainAt(i)];
      leftLevel += leftError * steps[levelGainAt(i)];
      rightLevel += rightError * steps[levelGainAt(i)];
    }
  }
}
