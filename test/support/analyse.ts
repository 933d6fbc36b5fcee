import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { resolvePlan } from '../../core/analysis/plan.ts';
import { runAnalysis } from '../../core/analysis/run-analysis.ts';
import { buildDataSet } from '../../core/data/data-set.ts';
import { inlineRunner } from '../../core/jobs/inline-runner.ts';
import { Work } from '../../core/jobs/work.ts';
import { csvOf, QUICK_PLAN, sourceOf } from './trial.ts';

// Loaded by Node itself: through the test runner's module wrappers, the numerical loops take several times as long.
const { analysisTasks } = createRequire(import.meta.url)(resolve('core/analysis/tasks.ts'));

export const inlineWork = () => new Work(inlineRunner(analysisTasks));

export async function analyse(rows, planInput = QUICK_PLAN) {
  const plan = resolvePlan(planInput);
  const sources = [sourceOf(csvOf(rows))];
  return { plan, sources, ...(await runAnalysis(buildDataSet(sources, plan), plan, inlineWork())) };
}
