import type { DataSet } from '../data/data-set.ts';
import { inlineRunner } from '../jobs/inline-runner.ts';
import { defineTask, tableOf } from '../jobs/task.ts';
import { Work } from '../jobs/work.ts';
import { countObservations } from '../model/study.ts';
import type { Timed } from './computation.ts';
import { modelNamed } from './models/lookup.ts';
import type { Plan } from './plan.ts';
import { SUMMARY_TASKS } from './summary-tasks.ts';

/** A larger analysis takes long enough to want the progress bar, and perhaps the checkpoints, of an ordinary run. */
const MOST = { external: 12, studies: 2, visits: 20_000 };

export function suitsOneWorker(data: DataSet, plan: Plan): boolean {
  const { internal, external, externalNames = [], summaries = [] } = data;
  return (
    plan.engine === 'exact' &&
    plan.subsets?.method !== 'sample' &&
    external.length <= MOST.external &&
    externalNames.length + summaries.length <= MOST.studies &&
    countObservations(internal) + countObservations(external) <= MOST.visits
  );
}

/** An analysis from start to finish in one worker, which then shares no work and sends its draws only once. */
export const wholeAnalysisTask = defineTask('wholeAnalysis', async (data: DataSet, plan: Plan): Promise<Timed> => {
  // Loaded on demand, so that a worker for an ordinary run starts sooner.
  const { computeAnalysis } = await import('./analysis-computation.ts');
  const work = new Work(inlineRunner(tableOf([...modelNamed(plan.model).tasks, ...SUMMARY_TASKS])));
  const started = performance.now();
  const computed = await computeAnalysis(data, plan, work);
  return { computed, milliseconds: performance.now() - started };
});
