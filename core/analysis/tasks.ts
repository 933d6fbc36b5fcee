import type { ReportProgress, TaskTable } from '../jobs/runner.ts';
import { checkTasks } from './checks/tasks.ts';
import { fitTasks } from './models/hermite/tasks.ts';
import type { Measures } from './simulation/measures.ts';
import type { Study } from './simulation/study.ts';

/** Loaded on demand, because the schemas that it brings would slow the start of every worker. */
async function simulateTrials(study: Study, trials: number[], report: ReportProgress): Promise<Measures[]> {
  return (await import('./simulation/study.ts')).simulateTrials(study, trials, report);
}

/** All that workers do. */
export const analysisTasks = { ...fitTasks, ...checkTasks, simulateTrials } satisfies TaskTable;

export type AnalysisTasks = typeof analysisTasks;
