import { GOLDEN_SHARE } from '../../../math/stratified.ts';
import { edgeFactor, zerosAlongRow, type Strides } from './lattice-axes.ts';
import type { Region, Row } from './region.ts';

/** A grid node, and its share of the integral. */
export interface WeightedNode {
  i: number;
  j: number;
  probability: number;
}

/** A region's terms in the trapezoid rule, in order of α and then of log ρ. They leave out the area of a cell. */
export class NodeWeights {
  readonly total: number;
  private readonly rows: Row[];
  private readonly stride: number;
  readonly columnSums: number[];

  constructor(region: Region, strides: Strides) {
    this.rows = region.rows();
    this.stride = strides.i;
    const sums = zerosAlongRow(strides.i);
    let total = 0;
    for (const { row, first, last } of region.runs) {
      for (let column = first; column <= last; column++) {
        const term = this.termAt(row, column);
        sums[column] += term;
        total += term;
      }
    }
    this.columnSums = sums;
    this.total = total;
  }

  /** Nodes that stand for equal shares of the total: the middle of each share along α, and evenly spread along log ρ. */
  spreadNodes(count: number): { i: number; j: number }[] {
    const { columnSums, rows } = this;
    const nodes = [];
    for (let k = 0, column = 0, passed = columnSums[0]; k < count; k++) {
      while (passed < (this.total * (k + 0.5)) / count) passed += columnSums[++column];
      let left = columnSums[column] * (((k + 0.5) * GOLDEN_SHARE) % 1);
      let row = 0;
      while ((left -= this.termAt(rows[row], column)) > 0) row++;
      nodes.push({ i: column * this.stride, j: rows[row].j });
    }
    return nodes;
  }

  /** Every node, once each of those shares has been multiplied by its factor. */
  nodes(factors: readonly number[]): WeightedNode[] {
    const nodes: WeightedNode[] = [];
    let passed = 0;
    let sum = 0;
    for (let column = 0; column < this.columnSums.length; column++) {
      if (this.columnSums[column] === 0) continue;
      for (const row of this.rows) {
        const term = this.termAt(row, column);
        if (term === 0) continue;
        const share = Math.min(factors.length - 1, Math.floor((factors.length * (passed + term / 2)) / this.total));
        nodes.push({ i: column * this.stride, j: row.j, probability: term * factors[share] });
        passed += term;
        sum += term * factors[share];
      }
    }
    for (const node of nodes) node.probability /= sum;
    return nodes;
  }

  private termAt({ j, weights }: Row, column: number): number {
    return weights[column] > 0 ? weights[column] * edgeFactor(j) * edgeFactor(column * this.stride) : 0;
  }
}
