import { SPAN, type Strides } from './lattice-axes.ts';
import type { LatticeNode } from './lattice.ts';
import type { Surface } from './surface.ts';

/** How far below the best a scanned peak may lie and still be followed up: a narrow mode can look this much lower. */
const SCAN_DEPTH = 30;
const MOST_SCANNED_COLUMNS = 4;

/** The local maxima along one whole line of the grid. */
function peaksAlong(stride: number, nodeAt: (position: number) => LatticeNode): LatticeNode[] {
  const line: LatticeNode[] = [];
  for (let position = 0; position <= SPAN; position += stride) line.push(nodeAt(position));
  const valueAt = (index: number): number => (index < 0 || index === line.length ? -Infinity : line[index].logValue);
  return line.filter((node, index) => node.logValue > valueAt(index - 1) && node.logValue >= valueAt(index + 1));
}

export function highest(nodes: readonly LatticeNode[]): LatticeNode {
  return nodes.reduce((best, node) => (node.logValue > best.logValue ? node : best));
}

/**
 * Peaks along whole lines of the lattice. Either axis may have several modes, so each is scanned through the other's:
 * first a column (one α, every log ρ), then the row through each of its peaks, then the column of the best peak so far.
 */
export function scanForPeaks(surface: Surface, strides: Strides, startI: number): LatticeNode[] {
  const scannedColumns = new Set<number>();
  const scannedRows = new Set<number>();
  const peaks: LatticeNode[] = [];
  let column = (Math.round(startI / strides.i) * strides.i) | 0;
  while (!scannedColumns.has(column) && scannedColumns.size < MOST_SCANNED_COLUMNS) {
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

/** The fall in log value to the two neighbours along one axis. At an edge, the inner neighbour stands for both. */
export function neighbourDrops(
  surface: Surface,
  node: LatticeNode,
  stepI: number,
  stepJ: number,
): { before: number; after: number } {
  const { i, j, logValue } = node;
  const before = surface.at(Math.abs(i - stepI), Math.abs(j - stepJ));
  const after = surface.at(SPAN - Math.abs(SPAN - i - stepI), SPAN - Math.abs(SPAN - j - stepJ));
  return { before: logValue - before.logValue, after: logValue - after.logValue };
}

/** A generous bound on how much higher than a grid's peak the true mode can be: twice what a parabola allows. */
export function hiddenHeight(surface: Surface, peak: LatticeNode, strides: Strides): number {
  const alongI = neighbourDrops(surface, peak, strides.i, 0);
  const alongJ = neighbourDrops(surface, peak, 0, strides.j);
  return (Math.max(alongI.before, alongI.after) + Math.max(alongJ.before, alongJ.after)) / 4;
}
