import { SPAN, type LatticeNode } from './lattice.ts';
import type { Surface } from './surface.ts';

/** The distance between neighbouring grid nodes along α (i) and along log ρ (j). */
export interface Strides {
  i: number;
  j: number;
}

/** How far below the best a scanned peak may lie and still be followed up: a narrow mode can look this much lower. */
const SCAN_DEPTH = 30;

function peaksAlong(stride: number, nodeAt: (position: number) => LatticeNode): LatticeNode[] {
  const line: LatticeNode[] = [];
  for (let position = 0; position <= SPAN; position += stride) line.push(nodeAt(position));
  const valueAt = (index: number): number => (index < 0 || index === line.length ? -Infinity : line[index].logValue);
  return line.filter((node, index) => node.logValue > valueAt(index - 1) && node.logValue >= valueAt(index + 1));
}

export function highest(nodes: readonly LatticeNode[]): LatticeNode {
  return nodes.reduce((best, node) => (node.logValue > best.logValue ? node : best));
}

/** Peaks along whole lines of the lattice. Either axis may have several modes, so each is scanned through the other's. */
export function scanForPeaks(surface: Surface, strides: Strides, startI: number): LatticeNode[] {
  const scannedColumns = new Set<number>();
  const scannedRows = new Set<number>();
  const peaks: LatticeNode[] = [];
  let column = (Math.round(startI / strides.i) * strides.i) | 0;
  while (!scannedColumns.has(column) && scannedColumns.size < 4) {
    scannedColumns.add(column);
    const rhoPeaks = peaksAlong(strides.j, (j) => surface.at(column, j));
    peaks.push(...rhoPeaks);
    const floor = highest(peaks).logValue - SCAN_DEPTH;
    for (const { j, logValue } of rhoPeaks) {
      if (logValue < floor || scannedRows.has(j)) continue;
      scannedRows.add(j);
      peaks.push(...peaksAlong(strides.i, (i) => surface.at(i, j)));
    }
    column = highest(peaks).i;
  }
  return peaks;
}

/** Steps uphill to a node that is higher than its four neighbours. */
export function climb(surface: Surface, start: LatticeNode, strides: Strides): LatticeNode {
  for (let node = start; ;) {
    const { i, j } = node;
    let best = node;
    if (i > 0) best = higher(best, surface.at(i - strides.i, j));
    if (i < SPAN) best = higher(best, surface.at(i + strides.i, j));
    if (j > 0) best = higher(best, surface.at(i, j - strides.j));
    if (j < SPAN) best = higher(best, surface.at(i, j + strides.j));
    if (best === node) return node;
    node = best;
  }
}

function higher(a: LatticeNode, b: LatticeNode): LatticeNode {
  return b.logValue > a.logValue ? b : a;
}

/** The change in log value to the two neighbours along one axis. At an edge, the inner neighbour stands for both. */
export function neighbourDrops(surface: Surface, node: LatticeNode, stepI: number, stepJ: number): [number, number] {
  const { i, j, logValue } = node;
  const before = surface.at(Math.abs(i - stepI), Math.abs(j - stepJ));
  const after = surface.at(SPAN - Math.abs(SPAN - i - stepI), SPAN - Math.abs(SPAN - j - stepJ));
  return [logValue - before.logValue, logValue - after.logValue];
}

/** A generous bound on how much higher than a grid's peak the true mode can be: twice what a parabola allows. */
export function hiddenHeight(surface: Surface, peak: LatticeNode, strides: Strides): number {
  const drops = [...neighbourDrops(surface, peak, strides.i, 0), ...neighbourDrops(surface, peak, 0, strides.j)];
  return (Math.max(drops[0], drops[1]) + Math.max(drops[2], drops[3])) / 4;
}
