import { normaliseLogWeights } from '../../math/log-sum.ts';
import type { RandomStream } from '../../math/random.ts';
import { allocateDraws } from '../../math/stratified.ts';
import { DEPARTURE_SIZE } from './basis.ts';
import { groupOf } from './cross-products.ts';
import { departureEvidence, drawCoefficients, emptyCoefficients, emptyPosterior, integrate } from './evidence.ts';
import type { DrawSink, Grid } from './grid.ts';
import { DepartureChain } from './sampler.ts';

/** The forms of up to three studies are listed. Those of more are sampled. */
const MOST_LISTED_FORMS = 27;
const BURN_IN = 20;
const SWEEPS = { fewest: 20, most: 1000 };

function drawByChain(grid: Grid, departs: Uint8Array, count: number, random: RandomStream, sink: DrawSink): void {
  const chain = new DepartureChain(grid, departs, random, { isGroupFixed: true });
  const sweeps = Math.max(SWEEPS.fewest, Math.min(SWEEPS.most, count));
  const drawsBy = (sweep: number): number => Math.floor((count * Math.max(0, sweep)) / sweeps);
  for (let sweep = -BURN_IN; sweep < sweeps; sweep++) chain.sweep(drawsBy(sweep + 1) - drawsBy(sweep), sink);
}

/** Draws, given exactly who departs. */
export function drawGivenDepartures(
  grid: Grid,
  departs: Uint8Array,
  count: number,
  random: RandomStream,
  sink: DrawSink,
): void {
  if (grid.formCount > MOST_LISTED_FORMS) return drawByChain(grid, departs, count, random, sink);
  const groups = grid.nodes.map((products) => groupOf(products, departs));
  const parts = grid.everyCell().flatMap((cell) => {
    const evidence = departureEvidence(cell, groups[cell.node]);
    return grid.departurePriors.map((prior) => {
      const posterior = emptyPosterior(DEPARTURE_SIZE);
      const logWeight = cell.logWeight + integrate(evidence.information, evidence.pull, prior, posterior);
      return { cell, evidence, posterior, logWeight };
    });
  });
  const counts = allocateDraws(normaliseLogWeights(parts.map(({ logWeight }) => logWeight)), count, random);
  const coefficients = emptyCoefficients(grid.nodes[0]);
  const departing = grid.countByStudy(departs);
  parts.forEach(({ cell, evidence, posterior }, part) => {
    for (let draw = 0; draw < counts[part]; draw++) {
      drawCoefficients(cell, evidence, posterior, random, coefficients);
      sink(coefficients, cell, departs, departing);
    }
  });
}
