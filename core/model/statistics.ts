import type { Curve } from './curve.ts';
import type { Model } from './model.ts';
import { countObservations, type Trajectory } from './study.ts';

/**
 * At given (α, ρ), patients reduce to one array of statistics: the lower triangle of [X y]ᵀ R⁻¹ [X y] row by row,
 * then log det R, then the number of observations. The statistics of a group are the sum of its patients'.
 */
export function statisticsLength(coefficients: number): number {
  return triangleLength(coefficients) + 2;
}

export function triangleLength(coefficients: number): number {
  return ((coefficients + 1) * (coefficients + 2)) / 2;
}

/** The likelihood is taken as flat beyond ρ = e¹⁷ years, where whitening would leave too few digits. */
const LOG_RHO_LIMIT = 17;

/** Lifts the diagonal just above rounding error, so that a patient whom the curve can interpolate still factorises. */
const DIAGONAL_GUARD = 1 + 1e-14;

/** The exponential kernel is Markov: a row is whitened by subtracting φ times the one before, then scaling. */
interface Whitening {
  phi: Float64Array;
  scale: Float64Array;
  logDeterminant: number;
}

const CACHED_NUMBERS = 1 << 19;

function whitenColumn(
  design: Float64Array,
  start: number,
  phi: Float64Array,
  scale: Float64Array,
  out: Float64Array,
): void {
  let previous = 0;
  for (let i = 0; i < phi.length; i++) {
    const current = design[start + i];
    out[start + i] = (current - phi[i] * previous) * scale[i];
    previous = current;
  }
}

const products = new Float64Array(3);

/** Sets `products` to one column times three others. Three at once, because their sums do not wait for each other. */
function multiplyColumns(matrix: Float64Array, count: number, row: number, column: number): void {
  const left = row * count;
  const first = column * count;
  const second = Math.min(column + 1, row) * count;
  const third = Math.min(column + 2, row) * count;
  let sum1 = 0;
  let sum2 = 0;
  let sum3 = 0;
  for (let i = 0; i < count; i++) {
    const value = matrix[left + i];
    sum1 += value * matrix[first + i];
    sum2 += value * matrix[second + i];
    sum3 += value * matrix[third + i];
  }
  products[0] = sum1;
  products[1] = sum2;
  products[2] = sum3;
}

/** Computes the statistics of a fixed group of patients, reusing the work that depends on α alone or on ρ alone. */
export class PatientGroup {
  private readonly curve: Curve;
  private readonly count: number;
  private readonly times: Float64Array;
  private readonly values: Float64Array;
  /** Years since the patient's previous visit; infinite at a first visit, which makes φ zero. */
  private readonly gaps: Float64Array;
  private readonly whitened: Float64Array;
  private readonly designs = new Map<number, Float64Array>();
  private readonly whitenings = new Map<number, Whitening>();

  constructor({ curve }: Pick<Model, 'curve'>, patients: readonly Trajectory[]) {
    this.curve = curve;
    this.count = countObservations(patients);
    this.times = new Float64Array(this.count);
    this.values = new Float64Array(this.count);
    this.gaps = new Float64Array(this.count);
    this.whitened = new Float64Array(this.count * (curve.coefficients.length + 1));
    let start = 0;
    for (const { times, values } of patients) {
      this.times.set(times, start);
      this.values.set(values, start);
      for (let i = 0; i < times.length; i++) this.gaps[start + i] = i === 0 ? Infinity : times[i] - times[i - 1];
      start += times.length;
    }
  }

  writeStatistics(turningPoint: number, logRho: number, out: Float64Array, offset: number): void {
    const { count, whitened } = this;
    const columns = this.curve.coefficients.length + 1;
    const design = this.design(turningPoint);
    const { phi, scale, logDeterminant } = this.whitening(logRho);
    for (let start = 0; start < design.length; start += count) whitenColumn(design, start, phi, scale, whitened);
    for (let row = 0; row < columns; row++) {
      for (let column = 0; column <= row; column += 3) {
        multiplyColumns(whitened, count, row, column);
        for (let k = 0; k < 3 && column + k <= row; k++) out[offset++] = products[k];
      }
      out[offset - 1] *= DIAGONAL_GUARD;
    }
    out[offset] = logDeterminant;
    out[offset + 1] = count;
  }

  /** [X y], column by column. */
  private design(turningPoint: number): Float64Array {
    let design = this.designs.get(turningPoint);
    if (design) return design;
    const { count, curve, times } = this;
    const row = new Float64Array(curve.coefficients.length);
    design = new Float64Array(this.whitened.length);
    for (let i = 0; i < count; i++) {
      curve.basis(times[i], turningPoint, row);
      for (let j = 0; j < row.length; j++) design[j * count + i] = row[j];
    }
    design.set(this.values, row.length * count);
    return this.remember(this.designs, turningPoint, design);
  }

  private whitening(logRho: number): Whitening {
    const known = this.whitenings.get(logRho);
    if (known) return known;
    const decayRate = Math.exp(-Math.min(LOG_RHO_LIMIT, logRho));
    const phi = new Float64Array(this.count);
    const scale = new Float64Array(this.count);
    let logDeterminant = 0;
    for (let i = 0; i < this.count; i++) {
      const decay = Math.expm1(-this.gaps[i] * decayRate);
      const variance = -decay * (2 + decay);
      phi[i] = 1 + decay;
      scale[i] = 1 / Math.sqrt(variance);
      logDeterminant += Math.log(variance);
    }
    return this.remember(this.whitenings, logRho, { phi, scale, logDeterminant });
  }

  private remember<Value>(cache: Map<number, Value>, key: number, value: Value): Value {
    if (cache.size > 8 && cache.size * this.count > CACHED_NUMBERS) cache.delete(cache.keys().next().value as number);
    cache.set(key, value);
    return value;
  }
}
