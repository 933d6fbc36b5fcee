import { resolvePlan } from '../../core/analysis/plan.ts';
import { runAnalysis } from '../../core/analysis/run-analysis.ts';
import { analysisTasks } from '../../core/analysis/tasks.ts';
import { buildDataSet } from '../../core/data/data-set.ts';
import { inlineRunner } from '../../core/jobs/inline-runner.ts';
import { Work } from '../../core/jobs/work.ts';
import { csvOf, QUICK_PLAN, sourceOf } from './trial.ts';

export const inlineWork = () => new Work(inlineRunner(analysisTasks));

export async function analyse(rows, planInput = QUICK_PLAN) {
  const plan = resolvePlan(planInput);
  const sources = [sourceOf(csvOf(rows))];
  return { plan, sources, ...(await runAnalysis(buildDataSet(sources, plan), plan, inlineWork())) };
}
