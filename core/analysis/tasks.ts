import type { TaskTable } from '../jobs/runner.ts';
import { checkTasks } from './checks/tasks.ts';
import { fitTasks } from './fit-tasks.ts';
import { simulateTrials } from './simulation/study.ts';

export type { DrawRequest } from './fit-tasks.ts';

/** All that workers do. */
export const analysisTasks = { ...fitTasks, ...checkTasks, simulateTrials } satisfies TaskTable;

export type AnalysisTasks = typeof analysisTasks;
