import { normaliseLogWeights } from '../../../math/log-sum.ts';
import type { RandomStream } from '../../../math/random.ts';
import { allocateDraws, spreadNormals } from '../../../math/stratified.ts';
import type { Draws } from '../../draws.ts';
import type { CoefficientPosterior } from '../coefficient-posterior.ts';
import { emptyDraws } from '../draws.ts';
import type { PrecisionAxis } from './precision-axis.ts';
import type { Surface, Workspace } from './surface.ts';

/** A gamma draw of tiny shape, as under a weight near 0, can underflow and would make σ infinite. */
const LEAST_GAMMA = 1e-100;

function drawSigma(axis: PrecisionAxis, posterior: CoefficientPosterior, random: RandomStream): number {
  return Math.sqrt(axis.rateAt(posterior) / Math.max(LEAST_GAMMA, random.gamma(axis.power)));
}

/**
 * One draw at each of some nodes, whose keys are sorted: a cell of the precisions, θ from its truncated normal, and then
 * the variances afresh from their exact distribution given θ. They come in node order, so the caller shuffles them.
 */
export function drawAtNodes(
  { model, posterior }: Workspace,
  surface: Surface,
  keys: Int32Array,
  random: RandomStream,
): Draws {
  const count = keys.length;
  const draws = emptyDraws(model.curve, count);
  const coefficients = model.curve.coefficients.map((name) => draws[name]);
  // The last free coefficient is the plateau, which matters most, so it gets the most evenly spread series.
  const deviates = spreadNormals(posterior.freeCount, count, random).reverse();
  const normals = new Float64Array(deviates.length);
  const { sigmaInternal, sigmaExternal } = draws;
  const drawOne = (draw: number): void => {
    for (let j = 0; j < normals.length; j++) normals[j] = deviates[j][draw];
    posterior.draw(normals, random);
    for (let j = 0; j < coefficients.length; j++) coefficients[j][draw] = posterior.theta[j];
    if (surface.internal) sigmaInternal[draw] = drawSigma(surface.internal, posterior, random);
    if (surface.external) sigmaExternal[draw] = drawSigma(surface.external, posterior, random);
  };

  for (let next = 0; next < count;) {
    let atNode = 1;
    while (next + atNode < count && keys[next + atNode] === keys[next]) atNode++;
    const node = surface.lattice.nodeWithKey(keys[next]);
    const precisions = surface.moveTo(node);
    const cells = precisions.cells();
    draws.turningPoint.fill(node.turningPoint, next, next + atNode);
    draws.logRho.fill(node.logRho, next, next + atNode);
    const counts = allocateDraws(normaliseLogWeights(cells.map(({ logWeight }) => logWeight)), atNode, random);
    for (let cell = 0; cell < cells.length; cell++) {
      if (counts[cell] > 0) precisions.condition(cells[cell].firstTau, cells[cell].secondTau);
      for (const end = next + counts[cell]; next < end; next++) drawOne(next);
    }
  }
  return draws;
}
