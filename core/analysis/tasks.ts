import type { TaskTable } from '../jobs/runner.ts';
import { checkTasks } from './checks/tasks.ts';
import { fitTasks } from './fit-tasks.ts';

export type { DrawRequest } from './fit-tasks.ts';

/** All that workers do. */
export const analysisTasks = { ...fitTasks, ...checkTasks } satisfies TaskTable;

export type AnalysisTasks = typeof analysisTasks;
