import type { ReportProgress } from '../../../jobs/runner.ts';
import { defineTask } from '../../../jobs/task.ts';
import { RandomStream } from '../../../math/random.ts';
import type { Draws } from '../../../model/draws.ts';
import {
  drawAveraged,
  drawGivenWhoDeparts,
  drawPooled,
  drawTrialAlone,
  trialScatterFit,
} from '../../../model/mixture/analyses.ts';
import { designOf, type Design } from '../../../model/mixture/design.ts';
import { fitScatter } from '../../../model/mixture/fit-scatter.ts';
import { runChain, type ChainJob } from '../../../model/mixture/run-chain.ts';
import type { ScatterFit } from '../../../model/mixture/scatter-mode.ts';
import type { ScatterModes } from '../../../model/mixture/scatter-nodes.ts';
import type { MixtureProblem } from './spec.ts';

const designs = new WeakMap<MixtureProblem, Design>();
const trialScatters = new WeakMap<MixtureProblem, ScatterFit>();

function designFor(problem: MixtureProblem): Design {
  const design = designs.get(problem) ?? designOf(problem.model, problem.studies, problem.externalWeight);
  designs.set(problem, design);
  return design;
}

/** With the trial's own scatter, from which every other starts. A worker computes both once for a problem. */
function groundworkOf(problem: MixtureProblem): { design: Design; trial: ScatterFit } {
  const design = designFor(problem);
  const trial = trialScatters.get(problem) ?? trialScatterFit(design);
  trialScatters.set(problem, trial);
  return { design, trial };
}

function drawEveryone(problem: MixtureProblem, count: number): Draws {
  const { design, trial } = groundworkOf(problem);
  return drawPooled(design, trial, count, new RandomStream(problem.seed, 'mixture/pooled'));
}

function drawAlone(problem: MixtureProblem, count: number): Draws {
  const { design, trial } = groundworkOf(problem);
  return drawTrialAlone(design, trial, count, new RandomStream(problem.seed, 'mixture/none'));
}

/**
 * A study none of whose patients is a member is left out, so borrowing from nobody is the trial alone, with any
 * published means. A power prior discounts all the external evidence alike, and lets nobody depart.
 */
export function drawGiven(problem: MixtureProblem, members: number[], count: number): Draws {
  const { model, studies, externalWeight } = problem;
  if (externalWeight !== undefined) return (externalWeight > 0 ? drawEveryone : drawAlone)(problem, count);
  if (members.length === 0 && !studies.summaries?.length) return drawAlone(problem, count);
  const { design, trial } = groundworkOf(problem);
  const chosen = new Set(members.map((member) => studies.external[member]));
  const chosenStudies = new Set([...chosen].map(({ externalStudy }) => externalStudy));
  const external = studies.external.filter(({ externalStudy }) => chosenStudies.has(externalStudy));
  const narrowed = external.length < studies.external.length ? designOf(model, { ...studies, external }) : design;
  const departs = Uint8Array.from(external, (patient) => Number(!chosen.has(patient)));
  return drawGivenWhoDeparts(narrowed, trial, departs, count, new RandomStream(problem.seed, 'mixture/selected'));
}

export const aloneTask = defineTask('mixtureAlone', drawAlone);

export const givenTask = defineTask(
  'mixtureGiven',
  (problem: MixtureProblem, { members, count }: { members: number[]; count: number }) =>
    drawGiven(problem, members, count),
);

export const pooledTask = defineTask('mixturePooled', drawEveryone);

export const enumerateTask = defineTask('mixtureEnumerate', (problem: MixtureProblem, count: number) => {
  const { design, trial } = groundworkOf(problem);
  return drawAveraged(design, trial, count, new RandomStream(problem.seed, 'mixture/averaged'));
});

export const scatterTask = defineTask('mixtureScatter', (problem: MixtureProblem): ScatterModes => {
  const { design, trial } = groundworkOf(problem);
  return fitScatter(design, trial.mode);
});

export const chainTask = defineTask(
  'mixtureChain',
  (problem: MixtureProblem, job: ChainJob & { scatter: ScatterModes; stream: string }, report: ReportProgress) =>
    runChain(designFor(problem), job.scatter, job, new RandomStream(problem.seed, job.stream), report),
);
