import { sumRows } from '../../../math/sum-rows.ts';
import type { Studies } from '../../study.ts';
import type { Model } from '../model.ts';
import { logLogRhoPrior, logRhoPriorMean, logTurningPointPrior } from '../priors.ts';
import { PatientGroup, statisticsLength } from '../statistics.ts';

/** Both axes run over the whole numbers 0 … SPAN. A grid is every stride-th of them, so finer grids reuse nodes. */
export const SPAN = 1 << 14;

const CACHED_BYTES = 96 * 2 ** 20;
/** With hundreds of patients, the bytes alone would not hold the nodes of two neighbouring subsets. */
const FEWEST_CACHED_NODES = 2500;
const CACHED_EXTERNAL_ROWS = 2 ** 20;
/** Where the nodes of log ρ lie closest, measured from its prior mean. */
const LOG_RHO_CENTRE = -1;
const LOG_RHO_SCALE = 3;

export class LatticeNode {
  readonly i: number;
  readonly j: number;
  readonly turningPoint: number;
  readonly logRho: number;
  /** Log of the prior density times the area of a unit cell. */
  readonly logPriorMass: number;
  /** Each external patient's statistics, filled in when first needed. */
  readonly external: Float64Array;
  internal: Float64Array | null = null;
  /** The internal study's own precision here, once known. */
  internalTau = NaN;
  /** Scratch space of the integral in progress. */
  logValue = NaN;
  valueStamp = 0;
  floodStamp = 0;

  constructor(
    i: number,
    j: number,
    turningPoint: number,
    logRho: number,
    logPriorMass: number,
    external: Float64Array,
  ) {
    this.i = i;
    this.j = j;
    this.turningPoint = turningPoint;
    this.logRho = logRho;
    this.logPriorMass = logPriorMass;
    this.external = external;
  }
}

/**
 * The nodes over (α, log ρ) that all subsets share, with the patients' statistics cached at each.
 * α is spaced evenly in log(α + offset), because closely spaced early visits make narrow modes near 0.
 * log ρ is stretched by sinh, because a few patients leave it long, smooth tails.
 */
export class Lattice {
  /** Of one patient's statistics. */
  readonly length: number;
  private readonly model: Model;
  private readonly internal: PatientGroup;
  private readonly external: PatientGroup[];
  private readonly visits: Int32Array;
  private readonly turningPointOffset: number;
  private readonly turningPointRate: number;
  private readonly logRhoCentre: number;
  private readonly logRhoRate: number;
  private readonly nodes = new Map<number, LatticeNode>();
  private stamps = 0;

  constructor(model: Model, studies: Studies) {
    const { curve, priors } = model;
    this.model = model;
    this.internal = new PatientGroup(model, studies.internal);
    this.external = studies.external.map(
      (patient) => new PatientGroup(model, [patient], CACHED_EXTERNAL_ROWS / studies.external.length),
    );
    this.visits = Int32Array.from(studies.external, ({ times }) => times.length);
    this.length = statisticsLength(curve.coefficients.length);
    const firstVisit = [...studies.internal, ...studies.external].reduce(
      (earliest, { times }) => Math.min(earliest, times.find((time) => time > 0) ?? Infinity),
      Infinity,
    );
    this.turningPointOffset = Math.max(curve.plateauYears / 500, Math.min(curve.plateauYears / 10, firstVisit));
    this.turningPointRate = Math.log1p(curve.plateauYears / this.turningPointOffset) / SPAN;
    this.logRhoCentre = logRhoPriorMean(priors) + LOG_RHO_CENTRE;
    const logRhoReach = Math.max(30, 5 * Math.sqrt(priors.logRhoVariance));
    this.logRhoRate = (2 * Math.asinh(logRhoReach / LOG_RHO_SCALE)) / SPAN;
  }

  /** A number that no node carries yet, to mark the nodes that one pass has seen. */
  newStamp(): number {
    return ++this.stamps;
  }

  /** Call between integrals. The cache changes the speed and never the result. */
  trim(): void {
    const bytes = this.nodes.size * (400 + 8 * this.length * (this.external.length + 1));
    if (bytes > CACHED_BYTES && this.nodes.size > FEWEST_CACHED_NODES) this.nodes.clear();
  }

  indexOfTurningPoint(turningPoint: number): number {
    const inside = Math.max(0, Math.min(this.model.curve.plateauYears, turningPoint));
    return Math.log1p(inside / this.turningPointOffset) / this.turningPointRate;
  }

  indexOfLogRho(logRho: number): number {
    return SPAN / 2 + Math.asinh((logRho - this.logRhoCentre) / LOG_RHO_SCALE) / this.logRhoRate;
  }

  node(i: number, j: number): LatticeNode {
    const key = i * (SPAN + 1) + j;
    let node = this.nodes.get(key);
    if (!node) this.nodes.set(key, (node = this.createNode(i, j)));
    return node;
  }

  internalStatistics(node: LatticeNode): Float64Array {
    if (!node.internal) {
      node.internal = new Float64Array(this.length);
      this.internal.writeStatistics(node.turningPoint, node.logRho, node.internal, 0);
    }
    return node.internal;
  }

  sumExternalStatistics(node: LatticeNode, members: Int32Array, out: Float64Array): void {
    const { length, visits } = this;
    let expected = 0;
    for (let m = 0; m < members.length; m++) expected += visits[members[m]];
    sumRows(node.external, members, length, out);
    // A patient whose statistics are still zero leaves the count of visits short.
    if (out[length - 1] === expected) return;
    for (const member of members) {
      if (node.external[(member + 1) * length - 1] === 0)
        this.external[member].writeStatistics(node.turningPoint, node.logRho, node.external, member * length);
    }
    sumRows(node.external, members, length, out);
  }

  private createNode(i: number, j: number): LatticeNode {
    const { curve, priors } = this.model;
    const turningPoint =
      i === SPAN ? curve.plateauYears : this.turningPointOffset * Math.expm1(this.turningPointRate * i);
    const stretched = this.logRhoRate * (j - SPAN / 2);
    const logRho = this.logRhoCentre + LOG_RHO_SCALE * Math.sinh(stretched);
    const width = this.turningPointRate * (turningPoint + this.turningPointOffset);
    const height = this.logRhoRate * LOG_RHO_SCALE * Math.cosh(stretched);
    const logPriorMass =
      logTurningPointPrior(turningPoint, curve.plateauYears, priors) +
      logLogRhoPrior(logRho, priors) +
      Math.log(width * height);
    return new LatticeNode(
      i,
      j,
      turningPoint,
      logRho,
      logPriorMass,
      new Float64Array(this.length * this.external.length),
    );
  }
}
