import type { AnalysisWork, Fit, Selection } from './fit.ts';
import { fitByChains } from './models/hermite/chains/fit-by-chains.ts';
import { drawAnalyses } from './models/hermite/draw-analyses.ts';
import { enumerateSubsets } from './models/hermite/enumerate-subsets.ts';
import { sampleSelection } from './models/hermite/sample-subsets.ts';
import type { Plan } from './plan.ts';
import { MOST_ENUMERATED, type Problem } from './problem.ts';
import { mcmcSchema, subsetsSchema } from './sampler-settings.ts';

/** BASE's first step under the exact engine: every subset where that is possible, and a sample of them where not. */
function selectExactly(problem: Problem, plan: Plan, work: AnalysisWork): Promise<Selection> {
  const settings = subsetsSchema.parse(plan.subsets ?? {});
  return settings.method === 'sample' || problem.studies.external.length > MOST_ENUMERATED
    ? sampleSelection(problem, plan.prior.inclusion, settings, work)
    : enumerateSubsets(problem, plan.prior.inclusion, work);
}

/** Both steps of BASE, by the plan's engine. */
export async function fitProblem(problem: Problem, plan: Plan, work: AnalysisWork): Promise<Fit> {
  if (plan.engine === 'mcmc')
    return fitByChains(problem, plan.prior.inclusion, mcmcSchema.parse(plan.mcmc ?? {}), work);
  const selection = await selectExactly(problem, plan, work.part(0, 0.85));
  return {
    ...selection,
    draws: await drawAnalyses(problem, selection, plan.draws, work.part(0.85, 1, 'Drawing from the posterior')),
  };
}
