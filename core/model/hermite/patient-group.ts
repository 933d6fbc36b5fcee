import { gapsOf, groupBySchedule, type Schedule } from '../schedules.ts';
import { countObservations, type Trajectory } from '../study.ts';
import { writeCrossProduct } from './cross-product.ts';
import type { Curve } from './curve.ts';
import { sharesOf, type ErrorShares, type Model } from './model.ts';
import { timeScaleOf, type Priors } from './priors.ts';
import { logDeterminantAt, statisticsLength, triangleLength, valueSquaresAt, visitCountAt } from './statistics.ts';
import { Whitening } from './whitening.ts';

const CACHED_ROWS = 1 << 19;
const FEWEST_CACHED = 8;

/** What the statistics take from ρ alone. */
interface AtRho {
  whitening: Whitening;
  logDeterminant: number;
  /** The whitened sum of squares of patients about the average of those who share their visit times. */
  scatter: number;
}

/** Computes the statistics of a fixed group of patients, reusing the work that depends on α alone or on ρ alone. */
export class PatientGroup {
  private readonly curve: Pick<Curve, 'coefficients' | 'basis'>;
  private readonly observations: number;
  private readonly schedules: Schedule[];
  /** The schedules that several patients share, with room to whiten their deviations. */
  private readonly sharedSchedules: { schedule: Schedule; whitening: Whitening; whitened: Float64Array }[];
  private readonly gaps: Float64Array;
  /** The coefficients and y, and a column of zeros if that makes an odd number. */
  private readonly columns: number;
  private readonly whitened: Float64Array;
  private readonly products: Float64Array;
  private readonly row: Float64Array;
  private readonly cacheCapacity: number;
  private readonly designsByTurningPoint = new Map<number, Float64Array>();
  private readonly byLogRho = new Map<number, AtRho>();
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
    this.sharedSchedules = this.schedules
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
    this.cacheCapacity = Math.max(FEWEST_CACHED, cachedRows / this.gaps.length);
  }

  setShares(shares: ErrorShares): void {
    this.shares = shares;
    this.byLogRho.clear();
  }

  /** Writes the group's statistics at (α, log ρ) into `out`, from `offset` on. */
  writeStatistics(turningPoint: number, logRho: number, out: Float64Array, offset: number): void {
    const { whitened, products } = this;
    const { whitening, logDeterminant, scatter } = this.byLogRho.get(logRho) ?? this.computeAtRho(logRho);
    whitening.apply(this.designsByTurningPoint.get(turningPoint) ?? this.computeDesign(turningPoint), whitened);
    writeCrossProduct(whitened, this.gaps.length, this.columns, products);
    const length = triangleLength(this.row.length);
    for (let k = 0; k < length; k++) out[offset + k] = products[k];
    const end = offset + statisticsLength(this.row.length);
    out[valueSquaresAt(end)] += scatter;
    out[logDeterminantAt(end)] = logDeterminant;
    out[visitCountAt(end)] = this.observations;
  }

  /** [X y], column by column. Patients who share a schedule enter once, as their average times √(their number). */
  private computeDesign(turningPoint: number): Float64Array {
    const { curve, row } = this;
    const count = this.gaps.length;
    const design = this.evict(this.designsByTurningPoint) ?? new Float64Array(this.whitened.length);
    let next = 0;
    for (const { times, values, patients } of this.schedules) {
      const weight = Math.sqrt(patients);
      for (let i = 0; i < times.length; i++, next++) {
        curve.basis(times[i], turningPoint, row);
        for (let j = 0; j < row.length; j++) design[j * count + next] = weight * row[j];
        design[row.length * count + next] = weight * values[i];
      }
    }
    this.designsByTurningPoint.set(turningPoint, design);
    return design;
  }

  private computeAtRho(logRho: number): AtRho {
    const whitening = this.evict(this.byLogRho)?.whitening ?? new Whitening(this.gaps, this.timeScaleYears);
    whitening.set(logRho, this.shares);
    let { logDeterminant } = whitening;
    let scatter = 0;
    for (const { schedule, whitening: own, whitened } of this.sharedSchedules) {
      own.set(logRho, this.shares);
      own.apply(schedule.deviations, whitened);
      logDeterminant += (schedule.patients - 1) * own.logDeterminant;
      for (let i = 0; i < whitened.length; i++) scatter += whitened[i] * whitened[i];
    }
    const atRho = { whitening, logDeterminant, scatter };
    this.byLogRho.set(logRho, atRho);
    return atRho;
  }

  /** Makes room in a full cache, and hands back the oldest entry so that its arrays can be used again. */
  private evict<Value>(cache: Map<number, Value>): Value | undefined {
    if (cache.size < this.cacheCapacity) return undefined;
    const [oldestEntry] = cache;
    const [key, oldest] = oldestEntry;
    cache.delete(key);
    return oldest;
  }
}
