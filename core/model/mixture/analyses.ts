// The model's analyses. Each fits its own scatter, starting from the trial's.
import type { RandomStream } from '../../math/random.ts';
import type { Draws } from '../draws.ts';
import { collectDraws } from './columns.ts';
import { withoutExternal, type Design } from './design.ts';
import { drawEnumerated, enumerate, exactRelevance, type ExactRelevance } from './enumerate.ts';
import { fitScatter, fitScatterGiven } from './fit-scatter.ts';
import { drawGivenDepartures } from './given-departures.ts';
import { gridOf } from './grid.ts';
import type { ScatterFit } from './scatter-mode.ts';
import { scatterNodes } from './scatter-nodes.ts';
import { PRIOR_LOG_SCATTER } from './scatter-prior.ts';

export function trialScatterFit(design: Design): ScatterFit {
  return fitScatterGiven(withoutExternal(design), PRIOR_LOG_SCATTER);
}

function drawAt(design: Design, fit: ScatterFit, count: number, random: RandomStream, departs?: Uint8Array): Draws {
  const { patients } = design.external;
  const allowsDepartures = departs !== undefined;
  const scatter = scatterNodes(fit, patients);
  const { draws, sink } = collectDraws(design, allowsDepartures, scatter, count, random);
  const grid = gridOf(design, scatter.nodes, allowsDepartures, scatter.logVolumes);
  drawGivenDepartures(grid, departs ?? new Uint8Array(patients), count, random, sink);
  return draws;
}

/** `none`: the trial alone. */
export function drawTrialAlone(design: Design, trial: ScatterFit, count: number, random: RandomStream): Draws {
  return drawAt(withoutExternal(design), trial, count, random);
}

/** `pooled`: neither a patient nor the study departs, though the study keeps a level of its own. */
export function drawPooled(design: Design, trial: ScatterFit, count: number, random: RandomStream): Draws {
  return drawAt(design, fitScatterGiven(design, trial.mode), count, random);
}

/** `selected`: these patients follow their study, and the others depart from it. The study may still differ. */
export function drawGivenMembers(
  design: Design,
  trial: ScatterFit,
  members: readonly number[],
  count: number,
  random: RandomStream,
): Draws {
  const departs = new Uint8Array(design.external.patients).fill(1);
  for (const member of members) departs[member] = 0;
  return drawAt(design, fitScatterGiven(design, trial.mode, departs), count, random, departs);
}

/** `averaged`, over every set of departing patients. */
export function drawAveraged(
  design: Design,
  trial: ScatterFit,
  count: number,
  random: RandomStream,
): ExactRelevance & { draws: Draws } {
  const scatter = scatterNodes(fitScatter(design, trial.mode), design.external.patients);
  const grid = gridOf(design, scatter.nodes, true, scatter.logVolumes);
  const weights = enumerate(grid);
  const { draws, sink } = collectDraws(design, true, scatter, count, random);
  drawEnumerated(grid, weights, count, random, sink);
  return { ...exactRelevance(grid, weights), draws };
}
