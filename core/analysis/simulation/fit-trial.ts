import { inlineRunner } from '../../jobs/inline-runner.ts';
import { Work } from '../../jobs/work.ts';
import type { RandomStream } from '../../math/random.ts';
import { summarise, type Summary } from '../../math/summary.ts';
import { trendOf, type Draws } from '../../model/draws.ts';
import type { Studies } from '../../model/study.ts';
import { fitProblem } from '../fit-problem.ts';
import { fitTasks } from '../models/hermite/tasks.ts';
import type { Plan } from '../plan.ts';
import { buildModel, prepareProblem } from '../problem.ts';
import { byAnalysis, type ByAnalysis } from '../result.ts';

/** Patients are in the order of the simulated trial. */
export interface TrialFit {
  inclusion: number[];
  isSelected: boolean[];
  analyses: ByAnalysis<{ draws: Draws; trendAt(time: number): Summary }>;
}

/** Analyses a simulated trial by the very code of a run, all in this process. */
export async function fitTrial(trial: Studies, plan: Plan, random: RandomStream): Promise<TrialFit> {
  const { problem, positions } = prepareProblem(trial, { ...plan, seed: random.integer(2 ** 31) });
  const fit = await fitProblem(problem, plan, new Work(inlineRunner(fitTasks)));
  const { curve } = buildModel(problem.model);
  return {
    inclusion: positions.map((position) => fit.inclusion[position]),
    isSelected: positions.map((position) => fit.representative.includes(position)),
    analyses: byAnalysis((name) => {
      const trend = trendOf(curve, fit.draws[name], problem.scales.internal);
      return { draws: fit.draws[name], trendAt: (time) => summarise(trend(time)) };
    }),
  };
}
