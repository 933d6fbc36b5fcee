import { exp } from '../../../math/elementary.ts';
import type { Accuracy } from './accuracy.ts';
import { SPAN, type Strides } from './lattice-axes.ts';
import type { LatticeNode } from './lattice.ts';
import type { Surface } from './surface.ts';

/** How far below the best a scanned peak may lie and still be followed up: a narrow mode can look this much lower. */
const SCAN_DEPTH = 30;
const MOST_COLUMNS = 3;
/** A row stands for a peak if it passes within this depth of it. */
export const ROW_SLACK = 1.5;

export interface Scan {
  peaks: LatticeNode[];
  /** A grid that holds all the peaks. */
  strides: Strides;
  /** The j of each row that was scanned. */
  rows: number[];
}

/** The local maxima along one whole line, from (i, j) on one edge of the lattice to the other edge. */
function peaksAlong(surface: Surface, fromI: number, fromJ: number, stepI: number, stepJ: number): LatticeNode[] {
  const peaks: LatticeNode[] = [];
  let node = surface.at(fromI, fromJ);
  let isRising = true;
  for (let i = fromI + stepI, j = fromJ + stepJ; i <= SPAN && j <= SPAN; i += stepI, j += stepJ) {
    const next = surface.at(i, j);
    if (isRising && node.logValue >= next.logValue) peaks.push(node);
    isRising = next.logValue > node.logValue;
    node = next;
  }
  if (isRising) peaks.push(node);
  return peaks;
}

function highest(nodes: readonly LatticeNode[]): LatticeNode {
  return nodes.reduce((best, node) => (node.logValue > best.logValue ? node : best));
}

/** Halves the stride along log ρ until it resolves a peak of a column, and returns the node nearest to that peak. */
function resolvedPeak(surface: Surface, start: LatticeNode, strides: Strides, tolerance: number): LatticeNode {
  for (let peak = start; ;) {
    const { i, j } = peak;
    if (j > 0) peak = higher(peak, surface.at(i, j - strides.j));
    if (j < SPAN) peak = higher(peak, surface.at(i, j + strides.j));
    if (peak.j !== j) continue;
    const { before, after } = neighbourDrops(surface, peak, 0, strides.j);
    if (strides.j === 1 || normalCurveError(before + after) <= tolerance) return peak;
    strides.j >>= 1;
  }
}

/** The trapezoid rule's relative error on a normal curve whose log has this second difference. */
export function normalCurveError(secondDifference: number): number {
  return 2 * exp((-2 * Math.PI * Math.PI) / secondDifference);
}

/**
 * Peaks along whole lines of the lattice. Either axis may have several modes, so each is scanned through the other's:
 * first a column (one α, every log ρ), then the row through each of its peaks, then the column of the best peak so far.
 */
export function scanForPeaks(surface: Surface, startI: number, accuracy: Accuracy): Scan {
  // Kept as V8's small integers, since one double among the nodes' indices would slow them all.
  const rowStride = (SPAN / accuracy.scanIntervals) | 0;
  const strides = { i: rowStride, j: 2 * rowStride };
  const rows: number[] = [];
  const peaks: LatticeNode[] = [];
  const scanRow = (j: number, stride: number): void => {
    rows.push(j);
    peaks.push(...peaksAlong(surface, 0, j, stride, 0));
  };

  // The first column only shows where to scan the first row, so it can be coarse.
  const firstColumn = (Math.round(startI / rowStride) * rowStride) | 0;
  const [first, ...others] = peaksAlong(surface, firstColumn, 0, 0, 4 * rowStride).sort(byHeight);
  scanRow(resolvedPeak(surface, first, strides, accuracy.tolerance).j, rowStride);

  const columns: number[] = [];
  for (let best = highest(peaks); !columns.includes(best.i) && columns.length < MOST_COLUMNS; best = highest(peaks)) {
    columns.push(best.i);
    for (const peak of [...peaksAlong(surface, best.i, 0, 0, 2 * rowStride), ...others.splice(0)]) {
      peaks.push(peak);
      const depth = best.logValue - peak.logValue;
      if (depth > SCAN_DEPTH || rows.some((j) => isOnSameRidge(surface, peak, j, 2 * rowStride))) continue;
      scanRow(peak.j, depth > accuracy.regionDepth ? 4 * rowStride : rowStride);
    }
  }
  return { peaks, strides, rows };
}

/** Whether the row at `j` passes next to a column's peak, and not far below it. */
function isOnSameRidge(surface: Surface, peak: LatticeNode, j: number, stride: number): boolean {
  return Math.abs(peak.j - j) <= 2 * stride && surface.at(peak.i, j).logValue > peak.logValue - ROW_SLACK;
}

export function byHeight(a: LatticeNode, b: LatticeNode): number {
  return b.logValue - a.logValue;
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
