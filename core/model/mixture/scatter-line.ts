import { solveUpper, solveWithCholesky } from '../../math/cholesky.ts';
import { exp, log } from '../../math/elementary.ts';
import type { RandomNumbers } from '../../math/random-numbers.ts';
import { addMultiple, dot, sumOfFloats } from '../../math/vectors.ts';
import { FAST, GROWTH, LEVEL, NOISE, SLOW, TERMS_OF_PARTS, type LogScatter } from './scatter-prior.ts';

/** A normal approximation to the posterior of the `LogScatter`. */
export interface ScatterFit {
  /** A `LogScatter`. */
  mode: Float64Array;
  /** The Cholesky factor of its precision. */
  factor: Float64Array;
}

/** The variances that do not grow. The data fix their sum far better than any one of them. */
const STEADY = [LEVEL, SLOW, FAST, NOISE];

/** The line through a fit's mode along which the external study's `growth` changes. A place on it is in SDs of that. */
export class ScatterLine {
  private readonly fit: ScatterFit;
  /** Picks out the logarithm of that growth. */
  private readonly longRun: Float64Array;
  private readonly sd: number;
  private readonly direction: Float64Array;
  /** The steady variances at the mode, with zeros elsewhere, and their sum. */
  private readonly variances: Float64Array;
  private readonly steady: number;

  constructor(fit: ScatterFit) {
    const size = fit.mode.length;
    const longRun = new Float64Array(size);
    for (const term of TERMS_OF_PARTS.external[GROWTH]) longRun[term] = 1;
    const direction = solveWithCholesky(fit.factor, longRun);
    const sd = Math.sqrt(dot(direction, longRun, size));
    for (let k = 0; k < size; k++) direction[k] = direction[k] / sd;
    const variances = new Float64Array(size);
    for (const k of STEADY) variances[k] = exp(fit.mode[k]);
    this.fit = fit;
    this.longRun = longRun;
    this.sd = sd;
    this.direction = direction;
    this.variances = variances;
    this.steady = sumOfFloats(variances);
  }

  at(place: number): LogScatter {
    const offset = new Float64Array(this.direction.length);
    addMultiple(offset, this.direction, place);
    return this.toPoint(offset);
  }

  /** Draws whose places are spread evenly over `spacing` about this one; with no spacing they are free. Each is a row. */
  drawAround(place: number, spacing: number, count: int, random: RandomNumbers): Float64Array {
    const size = this.direction.length;
    const rows = new Float64Array(count * size);
    const offset = new Float64Array(size);
    for (let at = 0; at < rows.length;) {
      for (let k = 0; k < size; k++) offset[k] = random.normal();
      solveUpper(this.fit.factor, size, offset);
      if (spacing > 0) {
        const move = place + spacing * (random.uniform() - 0.5) - dot(offset, this.longRun, size) / this.sd;
        addMultiple(offset, this.direction, move);
      }
      for (const value of this.toPoint(offset)) rows[at++] = value;
    }
    return rows;
  }

  /**
   * In the logarithms, the normal approximation would let one steady variance soar as another fell. Each offset from the
   * mode is rescaled so that the variance of the trial's values has the approximation that is linear in its own logarithm.
   */
  private toPoint(offset: Float64Array): LogScatter {
    const wanted = log(this.steady) + dot(this.variances, offset, offset.length) / this.steady;
    addMultiple(offset, this.fit.mode, 1);
    let sum = 0;
    for (const k of STEADY) sum += exp(offset[k]);
    const excess = log(sum) - wanted;
    for (const k of STEADY) offset[k] -= excess;
    return offset;
  }
}
