import { normaliseLogWeights } from '../../math/log-sum.ts';
import type { RandomStream } from '../../math/random.ts';
import { allocateDraws } from '../../math/stratified.ts';
import { sumOf } from '../../math/summary.ts';
import { DEPARTURE_SIZE } from './basis.ts';
import { sumBlocks } from './cross-products.ts';
import { departureEvidence, drawCoefficients, emptyCoefficients, emptyPosterior, integrate } from './evidence.ts';
import type { DrawSink, Grid } from './grid.ts';

/** Independent draws, given exactly who departs. */
export function drawGivenDepartures(
  grid: Grid,
  departs: Uint8Array,
  count: number,
  random: RandomStream,
  sink: DrawSink,
): void {
  const blocks = grid.nodes.map((products) => sumBlocks(products, departs));
  const parts = grid.cells.flatMap((cell) => {
    const evidence = departureEvidence(cell, blocks[cell.node]);
    return grid.departurePriors.map((prior) => {
      const posterior = emptyPosterior(DEPARTURE_SIZE);
      const logWeight = cell.logWeight + integrate(evidence.information, evidence.pull, prior, posterior);
      return { cell, evidence, posterior, logWeight };
    });
  });
  const counts = allocateDraws(normaliseLogWeights(parts.map(({ logWeight }) => logWeight)), count, random);
  const coefficients = emptyCoefficients(grid.nodes[0]);
  const departing = sumOf(departs);
  parts.forEach(({ cell, evidence, posterior }, part) => {
    for (let draw = 0; draw < counts[part]; draw++) {
      drawCoefficients(cell, evidence, posterior, random, coefficients);
      sink(coefficients, cell, departs, departing);
    }
  });
}
