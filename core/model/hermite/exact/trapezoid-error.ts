import { cos, exp, hypot, sin, square } from '../../../math/elementary.ts';
import { SPAN, type Strides } from './lattice-axes.ts';
import type { LatticeNode } from './lattice.ts';
import { neighbourDrops } from './modes.ts';
import type { Surface } from './surface.ts';

/**
 * The estimated relative error of the trapezoid rule along one axis, whose stride is `stepI` or `stepJ`; the other is 0.
 * For a smooth peak that error falls exponentially as the grid gets finer (Trefethen and Weideman, 2014), so it can be
 * read from the curvature at each node. `top` is the highest log value.
 */
export function axisError(
  surface: Surface,
  nodes: readonly LatticeNode[],
  top: number,
  stepI: number,
  stepJ: number,
): number {
  let total = 0;
  let error = 0;
  for (const node of nodes) {
    const weight = exp(node.logValue - top);
    const { before, after } = neighbourDrops(surface, node, stepI, stepJ);
    const position = stepI ? node.i : node.j;
    total += weight;
    if (position === 0 || position === SPAN) {
      // Euler–Maclaurin: an edge costs a twelfth of the slope there.
      error += (weight * Math.min(6, Math.abs(before))) / 12;
    } else if (before + after > 1) {
      // A normal curve with second difference d is integrated to within 2·exp(−2π²/d).
      // At a peak, the parabola through the three nodes may rise above the middle one.
      const overshoot = before > 0 && after > 0 ? Math.min(5, square(before - after) / (8 * (before + after))) : 0;
      error += 2 * weight * exp(overshoot - (2 * square(Math.PI)) / (before + after));
    }
  }
  return error / total;
}

/**
 * The curve bends at α, so the likelihood has a kink wherever α passes a visit, and the trapezoid error falls only as
 * the cube of the spacing. It is estimated from the ripple near the grid's highest frequency, which is twice as low
 * as the one that aliases into the sum. Two frequencies are tried, so that no lucky phase hides it.
 */
export function rippleError(nodes: readonly LatticeNode[], top: number, strides: Strides): number {
  const columns = new Map<number, number>();
  for (const { i, logValue } of nodes) columns.set(i, (columns.get(i) ?? 0) + exp(logValue - top));
  const amplitude = (frequency: number): number => {
    let real = 0;
    let imaginary = 0;
    for (const [i, sum] of columns) {
      const weight = i % SPAN ? sum : sum / 2;
      real += weight * cos((frequency * i) / strides.i);
      imaginary += weight * sin((frequency * i) / strides.i);
    }
    return hypot(real, imaginary);
  };
  return Math.max(amplitude(Math.PI), amplitude(0.85 * Math.PI)) / (8 * amplitude(0));
}
