import type { ReportProgress } from '../../jobs/runner.ts';
import { defineTask } from '../../jobs/task.ts';
import type { Measures } from './measures.ts';
import type { Study } from './study.ts';

/** Its code is loaded on demand, so that a worker for an ordinary run starts sooner. */
export const simulateTrialsTask = defineTask(
  'simulateTrials',
  async (study: Study, trials: number[], report: ReportProgress): Promise<Measures[]> =>
    (await import('./study.ts')).simulateTrials(study, trials, report),
);
