import { logSumExp } from '../../../math/log-sum.ts';
import type { Accuracy } from './accuracy.ts';
import { SPAN, type LatticeNode } from './lattice.ts';
import { climb, hiddenHeight, highest, neighbourDrops, scanForPeaks, type Strides } from './modes.ts';
import type { Surface } from './surface.ts';

/** No posterior needs this many nodes; the limit only keeps a pathological one from exhausting memory. */
const MOST_NODES = 50_000;

export interface SurfaceIntegral {
  logEvidence: number;
  nodes: LatticeNode[];
  /** Each node's term in the evidence. */
  logWeights: Float64Array;
  strides: Strides;
}

/** The grid nodes within `depth` of the top that connect to a seed, and a rim of lower ones around them. */
function flood(surface: Surface, seeds: readonly LatticeNode[], strides: Strides, depth: number): LatticeNode[] {
  const stamp = surface.lattice.newStamp();
  const nodes: LatticeNode[] = [];
  let top = -Infinity;
  const reach = (node: LatticeNode): void => {
    if (node.floodStamp === stamp) return;
    node.floodStamp = stamp;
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

/** The estimated relative error of the trapezoid rule along one axis. */
function axisError(surface: Surface, nodes: readonly LatticeNode[], top: number, stepI: number, stepJ: number): number {
  let total = 0;
  let error = 0;
  for (const node of nodes) {
    const weight = Math.exp(node.logValue - top);
    const [before, after] = neighbourDrops(surface, node, stepI, stepJ);
    const position = stepI ? node.i : node.j;
    total += weight;
    if (position === 0 || position === SPAN) {
      // Euler–Maclaurin: an edge costs a twelfth of the slope there.
      error += (weight * Math.min(6, Math.abs(before))) / 12;
    } else if (before + after > 1) {
      // A normal curve with second difference d is integrated to within 2·exp(−2π²/d).
      const overshoot = before > 0 && after > 0 ? Math.min(5, (before - after) ** 2 / (8 * (before + after))) : 0;
      error += 2 * weight * Math.exp(overshoot - (2 * Math.PI ** 2) / (before + after));
    }
  }
  return error / total;
}

/**
 * The curve bends at α, so the likelihood has a kink wherever α passes a visit, and the trapezoid error falls only as
 * the cube of the spacing. It is estimated from the ripple near the grid's highest frequency, which is twice as low
 * as the one that aliases into the sum. Two frequencies are tried, so that no lucky phase hides it.
 */
function rippleError(nodes: readonly LatticeNode[], top: number, strides: Strides): number {
  const columns = new Map<number, number>();
  for (const { i, logValue } of nodes) columns.set(i, (columns.get(i) ?? 0) + Math.exp(logValue - top));
  const amplitude = (frequency: number): number => {
    let real = 0;
    let imaginary = 0;
    for (const [i, sum] of columns) {
      const weight = i % SPAN ? sum : sum / 2;
      real += weight * Math.cos((frequency * i) / strides.i);
      imaginary += weight * Math.sin((frequency * i) / strides.i);
    }
    return Math.hypot(real, imaginary);
  };
  return Math.max(amplitude(Math.PI), amplitude(0.85 * Math.PI)) / (8 * amplitude(0));
}

function logCellArea({ i, j }: LatticeNode, strides: Strides): number {
  return Math.log((i % SPAN ? strides.i : strides.i / 2) * (j % SPAN ? strides.j : strides.j / 2));
}

/** Each node's log value with the careful integral over the precisions, or with its average effect for low nodes. */
function polish(surface: Surface, nodes: readonly LatticeNode[], accuracy: Accuracy): Float64Array {
  const top = highest(nodes).logValue;
  const values = new Float64Array(nodes.length).fill(NaN);
  let quickSum = 0;
  let carefulSum = 0;
  nodes.forEach((node, index) => {
    if (node.logValue <= top - accuracy.polishDepth) return;
    values[index] = node.logPriorMass + surface.moveTo(node).careful(accuracy.alwaysWalk);
    quickSum += Math.exp(node.logValue - top);
    carefulSum += Math.exp(values[index] - top);
  });
  const correction = quickSum > 0 ? Math.log(carefulSum / quickSum) : 0;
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
  const { floodDepth, tolerance } = accuracy;
  // Kept as V8's small integers, since one double among the nodes' indices would slow them all.
  const strides = { i: (SPAN / accuracy.scanIntervals) | 0, j: ((2 * SPAN) / accuracy.scanIntervals) | 0 };
  let peaks = scanForPeaks(surface, strides, startI);
  let core: LatticeNode[] = [];
  for (;;) {
    peaks = [...new Set(peaks.map((peak) => climb(surface, peak, strides)))];
    const floor = highest(peaks).logValue - floodDepth;
    peaks = peaks.filter((peak) => peak.logValue + hiddenHeight(surface, peak, strides) > floor);
    const nodes = flood(surface, [...peaks, ...core], strides, floodDepth);
    const top = highest(nodes).logValue;
    core = nodes.filter((node) => node.logValue >= top - floodDepth);
    const roughI =
      axisError(surface, core, top, strides.i, 0) > tolerance || rippleError(core, top, strides) > tolerance;
    const roughJ = axisError(surface, core, top, 0, strides.j) > tolerance;
    const halveI = strides.i > 1 && (roughI || strides.i >= (finerThan?.i ?? Infinity));
    const halveJ = strides.j > 1 && (roughJ || strides.j >= (finerThan?.j ?? Infinity));
    if (nodes.length > MOST_NODES || !(halveI || halveJ)) {
      const logWeights = polish(surface, nodes, accuracy).map(
        (value, index) => value + logCellArea(nodes[index], strides),
      );
      return { logEvidence: logSumExp(logWeights), nodes, logWeights, strides };
    }
    if (halveI) strides.i >>= 1;
    if (halveJ) strides.j >>= 1;
  }
}
