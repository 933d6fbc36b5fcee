import type { Work } from '../../../jobs/work.ts';
import type { CommonPlan } from '../../common-plan.ts';
import type { Fit } from '../../fit.ts';
import { MOST_ENUMERATED } from '../../problem.ts';
import { mcmcSchema, subsetsSchema } from '../../sampler-settings.ts';
import { selectedPatients } from '../../ties.ts';
import { fitByChains } from './chains/fit-by-chains.ts';
import { drawAnalyses } from './draw-analyses.ts';
import { enumerateSubsets, type ExactSelection } from './enumerate-subsets.ts';
import { sampleSelection } from './sample-subsets.ts';
import type { HermiteProblem } from './spec.ts';

/** BASE's first step under the exact engine: every subset where that is possible, and a sample of them where not. */
function selectExactly(problem: HermiteProblem, plan: CommonPlan, work: Work): Promise<ExactSelection> {
  const settings = subsetsSchema.parse(plan.subsets ?? {});
  return settings.method === 'sample' || problem.studies.external.length > MOST_ENUMERATED
    ? sampleSelection(problem, plan.prior.inclusion, settings, work)
    : enumerateSubsets(problem, plan.prior.inclusion, work);
}

/** Both steps of BASE, by the plan's engine. */
export async function fitHermite(problem: HermiteProblem, plan: CommonPlan, work: Work): Promise<Fit> {
  if (plan.engine === 'mcmc')
    return fitByChains(problem, plan.prior.inclusion, mcmcSchema.parse(plan.mcmc ?? {}), work);
  const found = await selectExactly(problem, plan, work.part(0, 0.85));
  const selection = { ...found, representative: selectedPatients(found, problem.selectedBefore) };
  return {
    ...selection,
    draws: await drawAnalyses(problem, selection, plan.draws, work.part(0.85, 1, 'Drawing from the posterior')),
  };
}
