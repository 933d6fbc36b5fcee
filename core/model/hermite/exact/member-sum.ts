import { maskOf } from '../../selection.ts';
import type { Lattice, LatticeNode } from './lattice.ts';

/** Subsets are scored in the order of their masks, so sixteen in a row differ only in the first four patients. */
const OFTEN_CHANGED = 4;
/** The others are named by a bit mask. */
const MOST_IN_MASK = 30;

/**
 * Adds up the statistics of some external patients. Each node keeps the sum over those who seldom change, which spares
 * most reads from memory. The order of the additions depends on the members alone, so the cache never changes a bit.
 */
export class MemberSum {
  private readonly lattice: Lattice;
  private readonly lasting: Int32Array;
  private readonly lastingMask: number;
  /** The rows of a node that make up the whole sum. */
  private readonly rows: Int32Array;
  private readonly visits: number;

  constructor(lattice: Lattice, members: readonly number[]) {
    const lasting = members.filter((member) => member >= OFTEN_CHANGED);
    const isWorthKeeping = lasting.length > 1 && lattice.spareRow <= MOST_IN_MASK;
    this.lattice = lattice;
    this.lasting = new Int32Array(lasting);
    this.lastingMask = isWorthKeeping ? maskOf(lasting) : 0;
    this.rows = new Int32Array(
      isWorthKeeping ? [lattice.spareRow, ...members.filter((member) => member < OFTEN_CHANGED)] : members,
    );
    this.visits = lattice.visitsOf(members);
  }

  write(node: LatticeNode, out: Float64Array): void {
    const { lattice, lastingMask } = this;
    if (lastingMask !== 0 && node.spareMask !== lastingMask) {
      lattice.sumExternalStatistics(node, this.lasting, out);
      for (let k = 0; k < out.length; k++) node.external[lattice.spareRow * out.length + k] = out[k];
      node.spareMask = lastingMask;
    }
    lattice.sumExternalStatistics(node, this.rows, out, this.visits);
  }
}
