import { normaliseLogWeights } from '../../math/log-sum.ts';
import type { RandomStream } from '../../math/random.ts';
import { allocateDraws, stratifiedNormals } from '../../math/stratified.ts';
import { emptyDraws, type Draws } from '../draws.ts';
import type { PrecisionAxis } from './precision-integral.ts';
import type { SurfaceIntegral } from './surface-integral.ts';
import type { Surface, Workspace } from './surface.ts';

/**
 * Draws straight from the quadrature: a node, a cell of the precisions, θ from its truncated normal, and then the
 * variances afresh from their exact distribution given θ. They come in node order, so the caller shuffles them.
 */
export function drawFromSurface(
  { model, posterior }: Workspace,
  surface: Surface,
  integral: SurfaceIntegral,
  count: number,
  random: RandomStream,
): Draws {
  const draws = emptyDraws(model.curve, count);
  const coefficients = model.curve.coefficients.map((name) => draws[name]);
  const deviates = coefficients.slice(2).map(() => stratifiedNormals(count, random));
  const normals = new Float64Array(deviates.length);
  const drawSigma = (axis: PrecisionAxis | null): number =>
    axis
      ? Math.sqrt((model.priors.gammaRate + posterior.sumOfSquares(axis.statistics) / 2) / random.gamma(axis.power))
      : 0;

  let next = 0;
  allocateDraws(normaliseLogWeights(integral.logWeights), count, random).forEach((atNode, nodeIndex) => {
    if (atNode === 0) return;
    const node = integral.nodes[nodeIndex];
    const precisions = surface.moveTo(node);
    const taus: number[] = [];
    const logValues: number[] = [];
    precisions.careful(true, (firstTau, secondTau, logValue) => {
      taus.push(firstTau, secondTau);
      logValues.push(logValue);
    });
    draws.turningPoint.fill(node.turningPoint, next, next + atNode);
    draws.logRho.fill(node.logRho, next, next + atNode);
    allocateDraws(normaliseLogWeights(logValues), atNode, random).forEach((inCell, cell) => {
      if (inCell > 0) precisions.condition(taus[2 * cell], taus[2 * cell + 1]);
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
