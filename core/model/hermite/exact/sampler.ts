import { normaliseLogWeights } from '../../../math/log-sum.ts';
import type { RandomStream } from '../../../math/random.ts';
import { allocateDraws, spreadNormals } from '../../../math/stratified.ts';
import type { Draws } from '../../draws.ts';
import { emptyDraws } from '../draws.ts';
import type { PrecisionAxis } from './precision-axis.ts';
import type { SurfaceIntegral } from './surface-integral.ts';
import type { Workspace } from './surface.ts';

/** A gamma draw of tiny shape, as under a weight near 0, can underflow and would make σ infinite. */
const LEAST_GAMMA = 1e-100;

/**
 * Draws straight from the quadrature: a node, a cell of the precisions, θ from its truncated normal, and then the
 * variances afresh from their exact distribution given θ. They come in node order, so the caller shuffles them.
 */
export function drawFromSurface(
  { model, posterior }: Workspace,
  integral: SurfaceIntegral,
  count: number,
  random: RandomStream,
): Draws {
  const { surface } = integral;
  const draws = emptyDraws(model.curve, count);
  const coefficients = model.curve.coefficients.map((name) => draws[name]);
  // The last free coefficient is the plateau, which matters most, so it gets the most evenly spread series.
  const deviates = spreadNormals(posterior.freeCount, count, random).reverse();
  const normals = new Float64Array(deviates.length);
  const drawSigma = (axis: PrecisionAxis | null): number =>
    axis
      ? Math.sqrt(
          (model.priors.gammaRate + posterior.sumOfSquares(axis.statistics) / 2) /
            Math.max(LEAST_GAMMA, random.gamma(axis.power)),
        )
      : 0;

  let next = 0;
  // In order of α, so that a thin tail of α gets its fair number of draws, and those are evenly spread.
  const nodes = integral.nodes();
  allocateDraws(
    nodes.map(({ probability }) => probability),
    count,
    random,
  ).forEach((atNode, rank) => {
    if (atNode === 0) return;
    const node = surface.lattice.node(nodes[rank].i, nodes[rank].j);
    const precisions = surface.moveTo(node);
    const firstTaus: number[] = [];
    const secondTaus: number[] = [];
    const logValues: number[] = [];
    precisions.careful(true, (firstTau, secondTau, logValue) => {
      firstTaus.push(firstTau);
      secondTaus.push(secondTau);
      logValues.push(logValue);
    });
    draws.turningPoint.fill(node.turningPoint, next, next + atNode);
    draws.logRho.fill(node.logRho, next, next + atNode);
    allocateDraws(normaliseLogWeights(logValues), atNode, random).forEach((inCell, cell) => {
      if (inCell > 0) precisions.condition(firstTaus[cell], secondTaus[cell]);
      for (const end = next + inCell; next < end; next++) {
        for (let j = 0; j < normals.length; j++) normals[j] = deviates[j][next];
        posterior.draw(normals, random);
        for (let j = 0; j < coefficients.length; j++) coefficients[j][next] = posterior.theta[j];
        draws.sigmaInternal[next] = drawSigma(surface.internal);
        draws.sigmaExternal[next] = drawSigma(surface.external);
      }
    });
  });
  return draws;
}
