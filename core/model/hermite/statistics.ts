import { gapsOf, groupBySchedule, type Schedule } from '../schedules.ts';
import { countObservations, type Trajectory } from '../study.ts';
import type { Curve } from './curve.ts';
import { sharesOf, type ErrorShares, type Model } from './model.ts';
import { timeScaleOf, type Priors } from './priors.ts';
import { Whitening } from './whitening.ts';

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

/** Lifts the diagonal just above rounding error, so that a patient whom the curve can interpolate still factorises. */
const DIAGONAL_GUARD = 1 + 1e-14;

const CACHED_ROWS = 1 << 19;
const FEWEST_CACHED = 8;

/** What the statistics take from ρ alone. */
interface AtRho {
  whitening: Whitening;
  logDeterminant: number;
  scatter: number;
}

/** The lower triangle of the columns' cross-product, in blocks of two by two so that each value is read less often. */
function writeCrossProduct(matrix: Float64Array, count: number, columns: number, out: Float64Array): void {
  for (let row = 0; row < columns; row += 2) {
    const upper = (row * (row + 1)) >> 1;
    const lower = upper + row + 1;
    for (let column = 0; column <= row; column += 2) {
      let upperLeft = 0;
      let upperRight = 0;
      let lowerLeft = 0;
      let lowerRight = 0;
      for (let i = row * count, j = column * count, end = i + count; i < end; i++, j++) {
        const first = matrix[i];
        const second = matrix[i + count];
        upperLeft += first * matrix[j];
        upperRight += first * matrix[j + count];
        lowerLeft += second * matrix[j];
        lowerRight += second * matrix[j + count];
      }
      const guard = column === row ? DIAGONAL_GUARD : 1;
      out[upper + column] = upperLeft * guard;
      if (column < row) out[upper + column + 1] = upperRight;
      out[lower + column] = lowerLeft;
      out[lower + column + 1] = lowerRight * guard;
    }
  }
}

/** Computes the statistics of a fixed group of patients, reusing the work that depends on α alone or on ρ alone. */
export class PatientGroup {
  private readonly curve: Pick<Curve, 'coefficients' | 'basis'>;
  private readonly observations: number;
  private readonly schedules: Schedule[];
  private readonly repeated: { schedule: Schedule; whitening: Whitening; whitened: Float64Array }[];
  private readonly gaps: Float64Array;
  /** The coefficients and y, and a column of zeros if that makes an odd number. */
  private readonly columns: number;
  private readonly whitened: Float64Array;
  private readonly products: Float64Array;
  private readonly row: Float64Array;
  private readonly capacity: number;
  private readonly designs = new Map<number, Float64Array>();
  private readonly rhos = new Map<number, AtRho>();
  private readonly timeScaleYears: number;
  private shares: ErrorShares;

  constructor(
    model: { curve: PatientGroup['curve']; priors?: Pick<Priors, 'timeScaleYears'> } & Pick<Model, 'shares'>,
    patients: readonly Trajectory[],
    cachedRows = CACHED_ROWS,
  ) {
    this.curve = model.curve;
    this.shares = sharesOf(model);
    this.timeScaleYears = timeScaleOf(model.priors ?? {});
    this.observations = countObservations(patients);
    this.schedules = groupBySchedule(patients);
    this.repeated = this.schedules
      .filter((schedule) => schedule.patients > 1)
      .map((schedule) => ({
        schedule,
        whitening: new Whitening(gapsOf([schedule]), this.timeScaleYears),
        whitened: new Float64Array(schedule.deviations.length),
      }));
    this.gaps = gapsOf(this.schedules);
    this.row = new Float64Array(this.curve.coefficients.length);
    this.columns = this.row.length + 2 - (this.row.length % 2);
    this.whitened = new Float64Array(this.gaps.length * this.columns);
    this.products = new Float64Array(triangleLength(this.columns - 1));
    this.capacity = Math.max(FEWEST_CACHED, cachedRows / this.gaps.length);
  }

  setShares(shares: ErrorShares): void {
    this.shares = shares;
    this.rhos.clear();
  }

  writeStatistics(turningPoint: number, logRho: number, out: Float64Array, offset: number): void {
    const { whitened, products } = this;
    const { whitening, logDeterminant, scatter } = this.rhos.get(logRho) ?? this.computeAtRho(logRho);
    whitening.apply(this.designs.get(turningPoint) ?? this.computeDesign(turningPoint), whitened);
    writeCrossProduct(whitened, this.gaps.length, this.columns, products);
    const length = triangleLength(this.row.length);
    for (let k = 0; k < length; k++) out[offset + k] = products[k];
    out[offset + length - 1] += scatter;
    out[offset + length] = logDeterminant;
    out[offset + length + 1] = this.observations;
  }

  /** [X y], column by column. */
  private computeDesign(turningPoint: number): Float64Array {
    const { curve, row } = this;
    const count = this.gaps.length;
    const design = this.evict(this.designs) ?? new Float64Array(this.whitened.length);
    let next = 0;
    for (const { times, values, patients } of this.schedules) {
      const weight = Math.sqrt(patients);
      for (let i = 0; i < times.length; i++, next++) {
        curve.basis(times[i], turningPoint, row);
        for (let j = 0; j < row.length; j++) design[j * count + next] = weight * row[j];
        design[row.length * count + next] = weight * values[i];
      }
    }
    this.designs.set(turningPoint, design);
    return design;
  }

  private computeAtRho(logRho: number): AtRho {
    const whitening = this.evict(this.rhos)?.whitening ?? new Whitening(this.gaps, this.timeScaleYears);
    whitening.set(logRho, this.shares);
    let { logDeterminant } = whitening;
    let scatter = 0;
    for (const { schedule, whitening: own, whitened } of this.repeated) {
      own.set(logRho, this.shares);
      own.apply(schedule.deviations, whitened);
      logDeterminant += (schedule.patients - 1) * own.logDeterminant;
      for (let i = 0; i < whitened.length; i++) scatter += whitened[i] * whitened[i];
    }
    const atRho = { whitening, logDeterminant, scatter };
    this.rhos.set(logRho, atRho);
    return atRho;
  }

  /** Makes room in a full cache, and hands back the oldest entry so that its arrays can be used again. */
  private evict<Value>(cache: Map<number, Value>): Value | undefined {
    if (cache.size < this.capacity) return undefined;
    const [[key, oldest]] = cache;
    cache.delete(key);
    return oldest;
  }
}
