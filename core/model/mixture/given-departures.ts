import { normaliseLogWeights } from '../../math/log-sum.ts';
import type { RandomStream } from '../../math/random.ts';
import { allocateDraws } from '../../math/stratified.ts';
import { DEPARTURE_SIZE } from './basis.ts';
import { groupOf } from './cross-products.ts';
import type { DrawSink, Grid } from './grid.ts';
import { drawListed, evidenceOfGroups } from './listed-subsets.ts';
import { emptyPosterior, integrate } from './normal-integral.ts';
import { DepartureChain, drawsInSweep } from './sampler.ts';

/** The forms of up to three studies are listed. Those of more are sampled. */
const MOST_LISTED_FORMS = 27;
const BURN_IN = 20;
const SWEEPS = { fewest: 20, most: 1000 };

function drawByChain(grid: Grid, departs: Uint8Array, count: number, random: RandomStream, sink: DrawSink): void {
  const chain = new DepartureChain(grid, departs, random, { isGroupFixed: true });
  const sweeps = Math.max(SWEEPS.fewest, Math.min(SWEEPS.most, count));
  for (let sweep = -BURN_IN; sweep < sweeps; sweep++) chain.sweep(drawsInSweep(sweep, sweeps, count), sink);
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
  const posterior = emptyPosterior(DEPARTURE_SIZE);
  const parts = grid.everyCell().flatMap((cell) => {
    const evidence = evidenceOfGroups(cell, [groups[cell.node]]);
    return grid.departurePriors.map((prior) => {
      const logWeight = cell.logWeight + integrate(evidence.informations, evidence.pulls, prior, posterior);
      return { cell, evidence, prior, logWeight };
    });
  });
  const counts = allocateDraws(normaliseLogWeights(parts.map(({ logWeight }) => logWeight)), count, random);
  const departed = { departs, departing: grid.countByStudy(departs) };
  parts.forEach(({ cell, evidence, prior }, part) => {
    // Of the two sets, every draw goes to that in which the group departs.
    if (counts[part] > 0)
      drawListed(cell, evidence, prior, Int32Array.of(0, counts[part]), () => departed, random, sink);
  });
}
