import type { ErrorShares } from './model.ts';

/** The likelihood is taken as flat beyond ρ = e¹⁷ units of time, where whitening would leave too few digits. */
const LOG_RHO_LIMIT = 17;

/** Turns the visits of patients, laid end to end, into independent errors of variance 1, in one pass. */
export class Whitening {
  logDeterminant = NaN;
  /** Years since the previous visit; infinite at a patient's first, which makes φ zero. */
  private readonly gaps: Float64Array;
  /** Four numbers a visit: φ, the scale of the prediction error, and its gains on the patient effect and the level. */
  private readonly steps: Float64Array;
  private readonly highestLogRho: number;
  private isMarkov = true;

  constructor(gaps: Float64Array, timeScaleYears: number) {
    this.highestLogRho = LOG_RHO_LIMIT + Math.log(timeScaleYears);
    this.gaps = gaps;
    this.steps = new Float64Array(4 * gaps.length);
  }

  /**
   * A Kalman filter on two states: the patient effect, and the level, which adds the fading part to it. In these terms
   * the level's variance is a sum of positive parts, and keeps its digits however close two visits are.
   */
  set(logRho: number, { subjectShare, noiseShare }: ErrorShares): void {
    const { gaps, steps } = this;
    const decayRate = Math.exp(-Math.min(this.highestLogRho, logRho));
    const fadingShare = 1 - subjectShare - noiseShare;
    let effectVariance = 0;
    let levelVariance = 0;
    let covariance = 0;
    let determinant = 1;
    this.logDeterminant = 0;
    this.isMarkov = fadingShare === 1;
    for (let i = 0; i < gaps.length; i++) {
      if (gaps[i] === Infinity) effectVariance = subjectShare;
      const lost = -Math.expm1(-gaps[i] * decayRate);
      const phi = 1 - lost;
      levelVariance =
        phi * (phi * levelVariance + 2 * lost * covariance) + lost * (lost * effectVariance + fadingShare * (1 + phi));
      covariance = phi * covariance + lost * effectVariance;
      const precision = 1 / (levelVariance + noiseShare);
      steps[4 * i] = phi;
      steps[4 * i + 1] = Math.sqrt(precision);
      steps[4 * i + 2] = covariance * precision;
      steps[4 * i + 3] = levelVariance * precision;
      determinant *= levelVariance + noiseShare;
      if (determinant < 1e-200 || i === gaps.length - 1) {
        this.logDeterminant += Math.log(determinant);
        determinant = 1;
      }
      effectVariance -= covariance * covariance * precision;
      covariance *= noiseShare * precision;
      levelVariance *= noiseShare * precision;
    }
  }

  /** Whitens a matrix that is stored column by column. The columns must be even in number. */
  apply(matrix: Float64Array, out: Float64Array): void {
    const count = this.gaps.length;
    for (let start = 0; start < matrix.length; start += 2 * count) {
      if (this.isMarkov) this.difference(matrix, start, start + count, out);
      else this.filter(matrix, start, start + count, out);
    }
  }

  /** The exponential kernel is Markov: subtract φ times the row before, then scale. */
  private difference(matrix: Float64Array, left: number, right: number, out: Float64Array): void {
    const { steps } = this;
    let leftBefore = 0;
    let rightBefore = 0;
    for (let i = 0; i < right - left; i++) {
      const leftValue = matrix[left + i];
      const rightValue = matrix[right + i];
      out[left + i] = (leftValue - steps[4 * i] * leftBefore) * steps[4 * i + 1];
      out[right + i] = (rightValue - steps[4 * i] * rightBefore) * steps[4 * i + 1];
      leftBefore = leftValue;
      rightBefore = rightValue;
    }
  }

  /** Two columns at once, because each step of one must wait for the step before. */
  private filter(matrix: Float64Array, left: number, right: number, out: Float64Array): void {
    const { gaps, steps } = this;
    let leftEffect = 0;
    let rightEffect = 0;
    let leftLevel = 0;
    let rightLevel = 0;
    for (let i = 0; i < gaps.length; i++) {
      if (gaps[i] === Infinity) leftEffect = rightEffect = 0;
      const phi = steps[4 * i];
      leftLevel = phi * leftLevel + (1 - phi) * leftEffect;
      rightLevel = phi * rightLevel + (1 - phi) * rightEffect;
      const leftError = matrix[left + i] - leftLevel;
      const rightError = matrix[right + i] - rightLevel;
      out[left + i] = leftError * steps[4 * i + 1];
      out[right + i] = rightError * steps[4 * i + 1];
      leftEffect += leftError * steps[4 * i + 2];
      rightEffect += rightError * steps[4 * i + 2];
      leftLevel += leftError * steps[4 * i + 3];
      rightLevel += rightError * steps[4 * i + 3];
    }
  }
}
