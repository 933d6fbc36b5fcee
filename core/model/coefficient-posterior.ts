import { logBivariateNormalCdf } from '../math/bivariate-normal.ts';
import { normalCdf } from '../math/normal.ts';
import type { RandomStream } from '../math/random.ts';
import { drawBivariateNormalBelow } from '../math/truncated-normal.ts';
import type { Model } from './model.ts';
import { coefficientVariances } from './priors.ts';
import { triangleLength } from './statistics.ts';

/** The prior is symmetric, so it puts a quarter of its mass on m0 > 0, m1 < 0. */
const LOG_PRIOR_ORTHANT = Math.log(0.25);

/**
 * The truncated normal posterior of θ given α, ρ and the precisions τ = 1/σ² of two groups of patients.
 * One object is reused for millions of evaluations, so it allocates nothing: `condition` overwrites its state.
 */
export class CoefficientPosterior {
  readonly size: number;
  /** Set by `findMode` and `draw`, and followed by −1 so that it multiplies [X y] into residuals. */
  readonly theta: Float64Array;
  private readonly constrained: boolean;
  private readonly priorPrecisions: Float64Array;
  private readonly priorVariances: Float64Array;
  /** Λ + τ·statistics with the free coefficients eliminated: L·D below the diagonal and D on it. */
  private readonly factor: Float64Array;
  private readonly multipliers: Float64Array;
  /** Posterior over prior precision determinant. */
  private determinantRatio = 1;
  private residual = 0;
  private m0Mean = 0;
  private m1Mean = 0;
  private m0Sd = 1;
  private m1Sd = 1;
  private slopeCorrelation = 0;

  constructor(model: Model, constrained = true) {
    this.size = model.curve.coefficients.length;
    this.constrained = constrained;
    this.priorVariances = coefficientVariances(model.curve, model.priors);
    this.priorPrecisions = this.priorVariances.map((variance) => 1 / variance);
    this.factor = new Float64Array(triangleLength(this.size));
    this.multipliers = new Float64Array(this.size);
    this.theta = new Float64Array(this.size + 1).fill(-1);
  }

  condition(first: Float64Array, firstTau: number, second: Float64Array, secondTau: number): void {
    const { size, factor, multipliers, priorPrecisions, priorVariances } = this;
    const free = size - 2;
    let ratio = 1;
    for (let i = 0, row = 0; i <= size; row += ++i) {
      for (let j = 0, other = 0; j <= i; other += ++j) {
        let sum = firstTau * first[row + j] + secondTau * second[row + j];
        const eliminated = j < free ? j : free;
        for (let k = 0; k < eliminated; k++) sum -= multipliers[k] * factor[other + k];
        if (j < i) {
          if (j < free) multipliers[j] = sum / factor[other + j];
        } else {
          // What the data add to a pivot cannot be negative, except by rounding.
          if (sum < 0) sum = 0;
          if (i < size) sum += priorPrecisions[i];
          if (i < free) ratio *= sum * priorVariances[i];
        }
        factor[row + j] = sum;
      }
    }
    const m0Row = (free * (free + 1)) / 2 + free;
    const m1Row = m0Row + free + 1;
    const yRow = m1Row + free + 2;
    const p00 = factor[m0Row];
    const p01 = factor[m1Row];
    const p11 = factor[m1Row + 1];
    const determinant = Math.max(p00 * p11 - p01 * p01, p00 * priorPrecisions[size - 1]);
    this.m0Mean = (p11 * factor[yRow] - p01 * factor[yRow + 1]) / determinant;
    this.m1Mean = (p00 * factor[yRow + 1] - p01 * factor[yRow]) / determinant;
    this.m0Sd = Math.sqrt(p11 / determinant);
    this.m1Sd = Math.sqrt(p00 / determinant);
    this.slopeCorrelation = -p01 / (determinant * this.m0Sd * this.m1Sd);
    this.residual = Math.max(0, factor[yRow + 2] - this.m0Mean * factor[yRow] - this.m1Mean * factor[yRow + 1]);
    this.determinantRatio = ratio * determinant * priorVariances[free] * priorVariances[free + 1];
  }

  /** log ∫ exp(−½ Σ τ·sum of squares(θ)) π(θ) dθ. */
  logIntegral(): number {
    const untruncated = -0.5 * (this.residual + Math.log(this.determinantRatio));
    if (!this.constrained) return untruncated;
    const logOrthant = logBivariateNormalCdf(this.m0Mean / this.m0Sd, -this.m1Mean / this.m1Sd, -this.slopeCorrelation);
    return untruncated + logOrthant - LOG_PRIOR_ORTHANT;
  }

  /** P(m0 > 0) and P(m1 < 0) before truncation. */
  slopeProbabilities(): [number, number] {
    return [normalCdf(this.m0Mean / this.m0Sd), normalCdf(-this.m1Mean / this.m1Sd)];
  }

  /** Sets `theta` to the most probable coefficients that obey the constraints. */
  findMode(): void {
    let m0 = this.m0Mean;
    let m1 = this.m1Mean;
    if (this.constrained && (m0 < 0 || m1 > 0)) {
      const m1GivenFlatStart = m1 - (this.slopeCorrelation * this.m1Sd * m0) / this.m0Sd;
      const m0GivenFlatTurn = m0 - (this.slopeCorrelation * this.m0Sd * m1) / this.m1Sd;
      const startIsFlat = m0 < 0 && m1GivenFlatStart <= 0;
      const turnIsFlat = m1 > 0 && m0GivenFlatTurn >= 0;
      m0 = turnIsFlat && !startIsFlat ? m0GivenFlatTurn : 0;
      m1 = startIsFlat ? m1GivenFlatStart : 0;
    }
    this.completeFromSlopes(m0, m1, null);
  }

  /** Sets `theta` to a draw. `normals` holds one standard normal for each free coefficient. */
  draw(normals: Float64Array, random: RandomStream): void {
    const { m0Mean, m0Sd, m1Mean, m1Sd } = this;
    const [x, y] = drawBivariateNormalBelow(m0Mean / m0Sd, -m1Mean / m1Sd, -this.slopeCorrelation, random);
    this.completeFromSlopes(Math.max(0, m0Mean - m0Sd * x), Math.min(0, m1Mean + m1Sd * y), normals);
  }

  /** A group's whitened residual sum of squares at `theta`. */
  sumOfSquares(statistics: Float64Array): number {
    const { size, theta } = this;
    let total = 0;
    for (let i = 0, index = 0; i <= size; i++) {
      let sum = 0;
      for (let j = 0; j < i; j++) sum += statistics[index++] * theta[j];
      total += theta[i] * (2 * sum + statistics[index++] * theta[i]);
    }
    return total > 0 ? total : 0;
  }

  /** ½ θᵀΛθ: how far `theta` lies from the prior's centre, in log units. */
  priorPenalty(): number {
    let total = 0;
    for (let i = 0; i < this.size; i++) total += this.theta[i] * this.theta[i] * this.priorPrecisions[i];
    return total / 2;
  }

  private completeFromSlopes(m0: number, m1: number, normals: Float64Array | null): void {
    const { size, factor, theta } = this;
    theta[size - 2] = m0;
    theta[size - 1] = m1;
    for (let j = size - 3; j >= 0; j--) {
      const diagonal = (j * (j + 3)) / 2;
      let sum = 0;
      for (let i = j + 1, index = diagonal + i; i <= size; index += ++i) sum -= factor[index] * theta[i];
      theta[j] = sum / factor[diagonal];
      if (normals) theta[j] += normals[j] / Math.sqrt(factor[diagonal]);
    }
  }
}
