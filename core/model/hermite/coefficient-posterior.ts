import { logBivariateNormalCdf } from '../../math/bivariate-normal.ts';
import { normalCdf } from '../../math/normal.ts';
import type { RandomStream } from '../../math/random.ts';
import { drawBivariateNormalBelow } from '../../math/truncated-normal.ts';
import type { Model } from './model.ts';
import { coefficientVariances } from './priors.ts';
import { triangleLength } from './statistics.ts';

/** The prior is symmetric, so it puts a quarter of its mass on m0 > 0, m1 < 0. */
const LOG_PRIOR_ORTHANT = Math.log(0.25);

/** The published curve's five coefficients. Any others come before them, in pairs. */
const LAST_BLOCK = 5;

/** What the data add to a pivot cannot be negative, except by rounding. */
function pivot(fromData: number, fromPrior: number): number {
  return fromData < 0 ? fromPrior : fromData + fromPrior;
}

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
  /** Posterior over prior precision determinant. */
  private determinantRatio = NaN;
  private residual = NaN;
  private m0Mean = NaN;
  private m1Mean = NaN;
  private m0Variance = NaN;
  private m1Variance = NaN;
  private slopeCovariance = NaN;

  constructor(model: Model, constrained = true) {
    this.size = model.curve.coefficients.length;
    if (this.size < LAST_BLOCK || this.size % 2 === 0) throw new RangeError(`No curve has ${this.size} coefficients.`);
    this.constrained = constrained;
    this.priorVariances = coefficientVariances(model.curve, model.priors);
    this.priorPrecisions = this.priorVariances.map((variance) => 1 / variance);
    this.factor = new Float64Array(triangleLength(this.size));
    this.theta = new Float64Array(this.size + 1).fill(-1);
  }

  condition(first: Float64Array, firstTau: number, second: Float64Array, secondTau: number): void {
    const { size, factor } = this;
    this.determinantRatio = 1;
    if (size === LAST_BLOCK) return this.eliminateLastBlock(first, firstTau, second, secondTau);
    this.eliminatePair(0, first, firstTau, second, secondTau);
    for (let done = 2; done < size - LAST_BLOCK; done += 2) this.eliminatePair(done, factor, 1, factor, 0);
    this.eliminateLastBlock(factor, 1, factor, 0);
  }

  /** Eliminates coefficients k and k + 1 from s·a + t·b, and leaves the rest in `factor`. */
  private eliminatePair(k: number, a: Float64Array, s: number, b: Float64Array, t: number): void {
    const { size, factor: f, priorPrecisions, priorVariances } = this;
    const r0 = ((k * (k + 1)) >> 1) + k;
    const r1 = r0 + k + 1;
    const d0 = (f[r0] = pivot(s * a[r0] + t * b[r0], priorPrecisions[k]));
    const link = (f[r1] = s * a[r1] + t * b[r1]) / d0;
    const d1 = (f[r1 + 1] = pivot(s * a[r1 + 1] + t * b[r1 + 1] - link * f[r1], priorPrecisions[k + 1]));
    const inverse0 = 1 / d0;
    const inverse1 = 1 / d1;
    for (let i = k + 2, row = r1 + i; i <= size; row += ++i) {
      const x0 = (f[row] = s * a[row] + t * b[row]);
      const x1 = (f[row + 1] = s * a[row + 1] + t * b[row + 1] - link * x0);
      const l0 = x0 * inverse0;
      const l1 = x1 * inverse1;
      for (let j = k + 2, other = r1 + j, at = row + 2; j <= i; other += ++j, at++) {
        f[at] = s * a[at] + t * b[at] - l0 * f[other] - l1 * f[other + 1];
      }
    }
    this.determinantRatio *= d0 * priorVariances[k] * d1 * priorVariances[k + 1];
  }

  /** The last three free coefficients, the slopes and y. Written out in full, as most of a run is spent here. */
  private eliminateLastBlock(a: Float64Array, s: number, b: Float64Array, t: number): void {
    const { factor: f, priorPrecisions, priorVariances } = this;
    const k = this.size - LAST_BLOCK;
    const r0 = ((k * (k + 1)) >> 1) + k;
    const r1 = r0 + k + 1;
    const r2 = r1 + k + 2;
    const r3 = r2 + k + 3;
    const r4 = r3 + k + 4;
    const r5 = r4 + k + 5;

    const d0 = (f[r0] = pivot(s * a[r0] + t * b[r0], priorPrecisions[k]));
    const x10 = (f[r1] = s * a[r1] + t * b[r1]);
    const x20 = (f[r2] = s * a[r2] + t * b[r2]);
    const x30 = (f[r3] = s * a[r3] + t * b[r3]);
    const x40 = (f[r4] = s * a[r4] + t * b[r4]);
    const x50 = (f[r5] = s * a[r5] + t * b[r5]);
    const i0 = 1 / d0;

    const l10 = x10 * i0;
    const d1 = (f[r1 + 1] = pivot(s * a[r1 + 1] + t * b[r1 + 1] - l10 * x10, priorPrecisions[k + 1]));
    const x21 = (f[r2 + 1] = s * a[r2 + 1] + t * b[r2 + 1] - l10 * x20);
    const x31 = (f[r3 + 1] = s * a[r3 + 1] + t * b[r3 + 1] - l10 * x30);
    const x41 = (f[r4 + 1] = s * a[r4 + 1] + t * b[r4 + 1] - l10 * x40);
    const x51 = (f[r5 + 1] = s * a[r5 + 1] + t * b[r5 + 1] - l10 * x50);
    const i1 = 1 / d1;

    const l20 = x20 * i0;
    const l21 = x21 * i1;
    const d2 = (f[r2 + 2] = pivot(s * a[r2 + 2] + t * b[r2 + 2] - l20 * x20 - l21 * x21, priorPrecisions[k + 2]));
    const x32 = (f[r3 + 2] = s * a[r3 + 2] + t * b[r3 + 2] - l20 * x30 - l21 * x31);
    const x42 = (f[r4 + 2] = s * a[r4 + 2] + t * b[r4 + 2] - l20 * x40 - l21 * x41);
    const x52 = (f[r5 + 2] = s * a[r5 + 2] + t * b[r5 + 2] - l20 * x50 - l21 * x51);
    const i2 = 1 / d2;

    const l30 = x30 * i0;
    const l31 = x31 * i1;
    const l32 = x32 * i2;
    const p00 = pivot(s * a[r3 + 3] + t * b[r3 + 3] - l30 * x30 - l31 * x31 - l32 * x32, priorPrecisions[k + 3]);
    const p01 = s * a[r4 + 3] + t * b[r4 + 3] - l30 * x40 - l31 * x41 - l32 * x42;
    const y0 = s * a[r5 + 3] + t * b[r5 + 3] - l30 * x50 - l31 * x51 - l32 * x52;
    const l40 = x40 * i0;
    const l41 = x41 * i1;
    const l42 = x42 * i2;
    const p11 = pivot(s * a[r4 + 4] + t * b[r4 + 4] - l40 * x40 - l41 * x41 - l42 * x42, priorPrecisions[k + 4]);
    const y1 = s * a[r5 + 4] + t * b[r5 + 4] - l40 * x50 - l41 * x51 - l42 * x52;
    const yy = s * a[r5 + 5] + t * b[r5 + 5] - x50 * i0 * x50 - x51 * i1 * x51 - x52 * i2 * x52;

    const least = p00 * priorPrecisions[k + 4];
    const determinant = pivot(p00 * p11 - p01 * p01 - least, least);
    const inverse = 1 / determinant;
    this.m0Mean = (p11 * y0 - p01 * y1) * inverse;
    this.m1Mean = (p00 * y1 - p01 * y0) * inverse;
    this.m0Variance = p11 * inverse;
    this.m1Variance = p00 * inverse;
    this.slopeCovariance = -p01 * inverse;
    this.residual = pivot(yy - this.m0Mean * y0 - this.m1Mean * y1, 0);
    this.determinantRatio *=
      d0 *
      priorVariances[k] *
      (d1 * priorVariances[k + 1]) *
      (d2 * priorVariances[k + 2]) *
      (determinant * priorVariances[k + 3] * priorVariances[k + 4]);
  }

  /** log ∫ exp(−½ Σ τ·sum of squares(θ)) π(θ) dθ. */
  logIntegral(): number {
    const untruncated = -0.5 * (this.residual + Math.log(this.determinantRatio));
    if (!this.constrained) return untruncated;
    const m0Sd = Math.sqrt(this.m0Variance);
    const m1Sd = Math.sqrt(this.m1Variance);
    const logOrthant = logBivariateNormalCdf(
      this.m0Mean / m0Sd,
      -this.m1Mean / m1Sd,
      -this.slopeCovariance / (m0Sd * m1Sd),
    );
    return untruncated + logOrthant - LOG_PRIOR_ORTHANT;
  }

  /** P(m0 > 0) and P(m1 < 0) before truncation. */
  slopeProbabilities(): [number, number] {
    return [normalCdf(this.m0Mean / Math.sqrt(this.m0Variance)), normalCdf(-this.m1Mean / Math.sqrt(this.m1Variance))];
  }

  /** Sets `theta` to the most probable coefficients that obey the constraints. */
  findMode(): void {
    let m0 = this.m0Mean;
    let m1 = this.m1Mean;
    if (this.constrained && (m0 < 0 || m1 > 0)) {
      const m1GivenFlatStart = m1 - (this.slopeCovariance * m0) / this.m0Variance;
      const m0GivenFlatTurn = m0 - (this.slopeCovariance * m1) / this.m1Variance;
      const startIsFlat = m0 < 0 && m1GivenFlatStart <= 0;
      const turnIsFlat = m1 > 0 && m0GivenFlatTurn >= 0;
      m0 = turnIsFlat && !startIsFlat ? m0GivenFlatTurn : 0;
      m1 = startIsFlat ? m1GivenFlatStart : 0;
    }
    this.completeFromSlopes(m0, m1, null);
  }

  /** Sets `theta` to a draw. `normals` holds one standard normal for each free coefficient. */
  draw(normals: Float64Array, random: RandomStream): void {
    const { m0Mean, m1Mean } = this;
    const m0Sd = Math.sqrt(this.m0Variance);
    const m1Sd = Math.sqrt(this.m1Variance);
    const [x, y] = drawBivariateNormalBelow(
      m0Mean / m0Sd,
      -m1Mean / m1Sd,
      -this.slopeCovariance / (m0Sd * m1Sd),
      random,
    );
    this.completeFromSlopes(Math.max(0, m0Mean - m0Sd * x), Math.min(0, m1Mean + m1Sd * y), normals);
  }

  /** A group's whitened residual sum of squares at `theta`. */
  sumOfSquares(statistics: Float64Array): number {
    const { size, theta: t } = this;
    // The first six rows, which are all that the published curve has, written out for speed.
    const s = statistics;
    let total = t[0] * s[0] * t[0] + t[1] * (2 * s[1] * t[0] + s[2] * t[1]);
    total += t[2] * (2 * (s[3] * t[0] + s[4] * t[1]) + s[5] * t[2]);
    total += t[3] * (2 * (s[6] * t[0] + s[7] * t[1] + s[8] * t[2]) + s[9] * t[3]);
    total += t[4] * (2 * (s[10] * t[0] + s[11] * t[1] + s[12] * t[2] + s[13] * t[3]) + s[14] * t[4]);
    total += t[5] * (2 * (s[15] * t[0] + s[16] * t[1] + s[17] * t[2] + s[18] * t[3] + s[19] * t[4]) + s[20] * t[5]);
    for (let i = 6, index = 21; i <= size; i++) {
      let sum = 0;
      for (let j = 0; j < i; j++) sum += s[index++] * t[j];
      total += t[i] * (2 * sum + s[index++] * t[i]);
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
      const diagonal = (j * (j + 3)) >> 1;
      let sum = 0;
      for (let i = j + 1, index = diagonal + i; i <= size; index += ++i) sum -= factor[index] * theta[i];
      theta[j] = sum / factor[diagonal];
      if (normals) theta[j] += normals[j] / Math.sqrt(factor[diagonal]);
    }
  }
}
