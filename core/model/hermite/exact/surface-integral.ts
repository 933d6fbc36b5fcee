import { exp, log } from '../../../math/elementary.ts';
import { logSumExp } from '../../../math/log-sum.ts';
import type { Accuracy } from './accuracy.ts';
import { SPAN, type Strides } from './lattice-axes.ts';
import type { LatticeNode } from './lattice.ts';
import { climb, hiddenHeight, highest, scanForPeaks } from './modes.ts';
import type { Surface } from './surface.ts';
import { axisError, rippleError } from './trapezoid-error.ts';

/** No posterior needs this many nodes; the limit only keeps a pathological one from exhausting memory. */
const MOST_NODES = 50_000;

export interface SurfaceIntegral {
  surface: Surface;
  logEvidence: number;
  nodes: LatticeNode[];
  /** The log of each node's term in the evidence. */
  logWeights: Float64Array;
  strides: Strides;
}

/** A flood fill: the grid nodes within `depth` of the top that connect to a seed, and a rim of lower ones around them. */
function growRegion(surface: Surface, seeds: readonly LatticeNode[], strides: Strides, depth: number): LatticeNode[] {
  const pass = surface.lattice.newPass();
  const nodes: LatticeNode[] = [];
  let top = -Infinity;
  const reach = (node: LatticeNode): void => {
    if (node.reachedInPass === pass) return;
    node.reachedInPass = pass;
    top = Math.max(top, node.logValue);
    nodes.push(node);
  };
  seeds.forEach(reach);
  for (let next = 0; next < nodes.length; next++) {
    const { i, j, logValue } = nodes[next];
    if (logValue < top - depth) continue;
    if (i > 0) reach(surface.at(i - strides.i, j));
    if (i < SPAN) reach(surface.at(i + strides.i, j));
    if (j > 0) reach(surface.at(i, j - strides.j));
    if (j < SPAN) reach(surface.at(i, j + strides.j));
  }
  return nodes;
}

/** The trapezoid rule's weight: a node on an edge of the lattice counts for half. */
function logCellArea({ i, j }: LatticeNode, strides: Strides): number {
  return log((i % SPAN ? strides.i : strides.i / 2) * (j % SPAN ? strides.j : strides.j / 2));
}

/** Each node's log value with the careful integral over the precisions, or with its average effect for low nodes. */
function carefulLogValues(surface: Surface, nodes: readonly LatticeNode[], accuracy: Accuracy): Float64Array {
  const top = highest(nodes).logValue;
  const values = new Float64Array(nodes.length).fill(NaN);
  let quickSum = 0;
  let carefulSum = 0;
  nodes.forEach((node, index) => {
    if (node.logValue <= top - accuracy.carefulDepth) return;
    values[index] = node.logPriorMass + surface.moveTo(node).careful(accuracy.alwaysTrapezoids);
    quickSum += exp(node.logValue - top);
    carefulSum += exp(values[index] - top);
  });
  const correction = quickSum > 0 ? log(carefulSum / quickSum) : 0;
  return values.map((value, index) => (Number.isNaN(value) ? nodes[index].logValue + correction : value));
}

/**
 * Integrates over (α, log ρ) by the trapezoid rule, on a grid that is halved until it resolves every mode and is
 * finer along both axes than `finerThan`.
 */
export function integrateSurface(
  surface: Surface,
  startI: number,
  accuracy: Accuracy,
  finerThan?: Strides,
): SurfaceIntegral {
  const { regionDepth, tolerance } = accuracy;
  // Kept as V8's small integers, since one double among the nodes' indices would slow them all.
  const strides = { i: (SPAN / accuracy.scanIntervals) | 0, j: ((2 * SPAN) / accuracy.scanIntervals) | 0 };
  let peaks = scanForPeaks(surface, strides, startI);
  let highNodes: LatticeNode[] = [];
  for (;;) {
    peaks = [...new Set(peaks.map((peak) => climb(surface, peak, strides)))];
    const floor = highest(peaks).logValue - regionDepth;
    peaks = peaks.filter((peak) => peak.logValue + hiddenHeight(surface, peak, strides) > floor);
    const nodes = growRegion(surface, [...peaks, ...highNodes], strides, regionDepth);
    const top = highest(nodes).logValue;
    highNodes = nodes.filter((node) => node.logValue >= top - regionDepth);
    const isTooCoarseInI =
      axisError(surface, highNodes, top, strides.i, 0) > tolerance || rippleError(highNodes, top, strides) > tolerance;
    const isTooCoarseInJ = axisError(surface, highNodes, top, 0, strides.j) > tolerance;
    const halveI = strides.i > 1 && (isTooCoarseInI || strides.i >= (finerThan?.i ?? Infinity));
    const halveJ = strides.j > 1 && (isTooCoarseInJ || strides.j >= (finerThan?.j ?? Infinity));
    if (nodes.length > MOST_NODES || !(halveI || halveJ)) {
      const logWeights = carefulLogValues(surface, nodes, accuracy).map(
        (value, index) => value + logCellArea(nodes[index], strides),
      );
      return { surface, logEvidence: logSumExp(logWeights), nodes, logWeights, strides };
    }
    if (halveI) strides.i >>= 1;
    if (halveJ) strides.j >>= 1;
  }
}
