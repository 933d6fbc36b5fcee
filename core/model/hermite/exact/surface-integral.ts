import { exp, log } from '../../../math/elementary.ts';
import type { Accuracy } from './accuracy.ts';
import { chooseGrid } from './grid.ts';
import type { Strides } from './lattice-axes.ts';
import type { LatticeNode } from './lattice.ts';
import { NodeWeights } from './node-weights.ts';
import { Region } from './region.ts';
import type { Surface } from './surface.ts';
import { rippleError } from './trapezoid-error.ts';

/** Each interpolated stretch gets this share of a row's tolerance, as the errors of one row pass on to the next. */
const STRETCH_SHARE = 0.2;
const MOST_CAREFUL_NODES = 100;

export interface SurfaceIntegral {
  surface: Surface;
  logEvidence: number;
  strides: Strides;
  /** The posterior of (α, log ρ). */
  weights: NodeWeights;
}

/** The careful integral over the precisions as a multiple of the quick one, in equal shares of the weight along α. */
function carefulFactors(surface: Surface, weights: NodeWeights, accuracy: Accuracy): number[] {
  const { carefulNodes, tolerance, alwaysTrapezoids } = accuracy;
  const factorsAt = (count: number): number[] =>
    Array.from(weights.spread(count), (key) =>
      exp(surface.moveTo(surface.lattice.nodeWithKey(key)).carefulLessQuick(alwaysTrapezoids)),
    );
  const factors = factorsAt(carefulNodes);
  // A step in the factor can be misplaced by half a share.
  const needed = Math.ceil((Math.max(...factors) - Math.min(...factors)) / (2 * tolerance));
  return needed > carefulNodes ? factorsAt(Math.min(MOST_CAREFUL_NODES, needed)) : factors;
}

/**
 * Integrates over (α, log ρ) by the trapezoid rule, on a grid that resolves every mode and is finer along both axes
 * than `finerThan`.
 */
export function integrateSurface(
  surface: Surface,
  startI: number,
  accuracy: Accuracy,
  finerThan?: Strides,
  foundPeaks: readonly LatticeNode[] = [],
): SurfaceIntegral {
  const { strides, seeds, top, rowWeight } = chooseGrid(surface, startI, accuracy, finerThan, foundPeaks);
  const allowedError = STRETCH_SHARE * accuracy.tolerance * rowWeight;
  const region = new Region(surface, strides, seeds, { top, depth: accuracy.regionDepth, allowedError });
  // A climb can stall on a slanting ridge, which the region then follows.
  if (region.higherNode) {
    const noCoarser = { i: 2 * strides.i, j: 2 * strides.j };
    return integrateSurface(surface, startI, accuracy, noCoarser, [...foundPeaks, region.higherNode]);
  }
  const weights = new NodeWeights(region, strides);
  // The rows that chose the grid may be smoother than the whole.
  if (strides.i > 1 && rippleError(weights.columnSums) > accuracy.tolerance)
    return integrateSurface(surface, startI, accuracy, { i: strides.i, j: 2 * strides.j }, foundPeaks);
  if (accuracy.carefulNodes > 0) weights.correct(carefulFactors(surface, weights, accuracy));
  return { surface, logEvidence: top + log(weights.total * strides.i * strides.j), strides, weights };
}
