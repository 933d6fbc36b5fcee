import { pow } from '../../../math/elementary.ts';
import { sumRows } from '../../../math/sum-rows.ts';
import type { Studies } from '../../study.ts';
import type { Model } from '../model.ts';
import { PatientGroup } from '../patient-group.ts';
import { statisticsLength, visitCountAt, visitCountOf } from '../statistics.ts';
import { LatticeAxes, SPAN, type AxisPoint } from './lattice-axes.ts';

const CACHED_BYTES = 96 * pow(2, 20);
/** With hundreds of patients, the bytes alone would not hold the nodes of two neighbouring subsets. */
const FEWEST_CACHED_NODES = 2500;
const CACHED_EXTERNAL_ROWS = pow(2, 20);

/** One point (α, log ρ) of the lattice. */
export class LatticeNode {
  readonly i: number;
  readonly j: number;
  readonly turningPoint: number;
  readonly logRho: number;
  /** Log of the prior density times the area of a unit cell. */
  readonly logPriorMass: number;
  /** Each external patient's statistics, one after another, filled in when first needed; and then a spare row. */
  readonly external: Float64Array;
  /** The patients whose sum is in the spare row. */
  spareMask = 0;
  internal: Float64Array | null = null;
  /** The internal study's `ownTau` here, once known. */
  internalTau = NaN;
  /** The log of prior mass × likelihood, for the cohort that is being integrated. */
  logValue = NaN;
  /** The last pass that set `logValue`, and the last that took this node into a region. They save clearing a set. */
  valuedInPass = 0;
  reachedInPass = 0;

  constructor(column: AxisPoint, row: AxisPoint, external: Float64Array) {
    this.i = column.index;
    this.j = row.index;
    this.turningPoint = column.value;
    this.logRho = row.value;
    this.logPriorMass = column.logPriorMass + row.logPriorMass;
    this.external = external;
  }
}

/** Numbers the indices 0 … SPAN in the order in which halving reaches them, so that a coarse grid fits a short array. */
function placeOf(index: number): number {
  if (index === SPAN) return 0;
  const position = SPAN + index;
  return (position >> (32 - Math.clz32(position & -position))) + 1;
}

/** The nodes over (α, log ρ) that all subsets share, with the patients' statistics cached at each. */
export class Lattice {
  readonly axes: LatticeAxes;
  readonly statisticsLength: number;
  readonly spareRow: number;
  private readonly internal: PatientGroup;
  private readonly external: PatientGroup[];
  private readonly visits: Int32Array;
  /** Each by `placeOf`; the nodes by row and then by column. */
  private readonly columns: AxisPoint[] = [];
  private readonly rows: AxisPoint[] = [];
  private nodes: LatticeNode[][] = [];
  private nodeCount = 0;
  private passes = 0;

  constructor(model: Model, studies: Studies) {
    this.axes = new LatticeAxes(model, studies);
    this.internal = new PatientGroup(model, studies.internal);
    this.external = studies.external.map(
      (patient) => new PatientGroup(model, [patient], CACHED_EXTERNAL_ROWS / studies.external.length),
    );
    this.spareRow = studies.external.length;
    this.visits = Int32Array.from(studies.external, ({ times }) => times.length);
    this.statisticsLength = statisticsLength(model.curve.coefficients.length);
  }

  /** Numbers a new pass over the nodes. No node carries that number yet, so the pass can mark those it has seen. */
  newPass(): number {
    return ++this.passes;
  }

  /** Call between integrals. The cache changes the speed and never the result. */
  trim(): void {
    const bytes = this.nodeCount * (400 + 8 * this.statisticsLength * (this.external.length + 2));
    if (bytes <= CACHED_BYTES || this.nodeCount <= FEWEST_CACHED_NODES) return;
    this.nodes = [];
    this.nodeCount = 0;
  }

  node(i: number, j: number): LatticeNode {
    return this.nodes[placeOf(j)]?.[placeOf(i)] ?? this.addNode(i, j);
  }

  nodeWithKey(key: number): LatticeNode {
    return this.node((key / (SPAN + 1)) | 0, key % (SPAN + 1));
  }

  private addNode(i: number, j: number): LatticeNode {
    const column = (this.columns[placeOf(i)] ??= this.axes.column(i));
    const row = (this.rows[placeOf(j)] ??= this.axes.row(j));
    const node = new LatticeNode(column, row, new Float64Array(this.statisticsLength * (this.spareRow + 1)));
    (this.nodes[placeOf(j)] ??= [])[placeOf(i)] = node;
    this.nodeCount++;
    return node;
  }

  internalStatistics(node: LatticeNode): Float64Array {
    if (!node.internal) {
      node.internal = new Float64Array(this.statisticsLength);
      this.internal.writeStatistics(node.turningPoint, node.logRho, node.internal, 0);
    }
    return node.internal;
  }

  visitsOf(members: ArrayLike<number>): number {
    let visits = 0;
    for (let m = 0; m < members.length; m++) visits += this.visits[members[m]];
    return visits;
  }

  /** Writes the members' summed statistics at a node into `out`, computing those of any who are new there. */
  sumExternalStatistics(
    node: LatticeNode,
    members: Int32Array,
    out: Float64Array,
    visits = this.visitsOf(members),
  ): void {
    const length = this.statisticsLength;
    sumRows(node.external, members, length, out);
    // A patient whose statistics are still zero leaves the count of visits short.
    if (visitCountOf(out) === visits) return;
    for (const member of members) {
      if (node.external[visitCountAt((member + 1) * length)] === 0)
        this.external[member].writeStatistics(node.turningPoint, node.logRho, node.external, member * length);
    }
    sumRows(node.external, members, length, out);
  }
}
