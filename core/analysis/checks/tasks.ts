import type { TaskTable } from '../../jobs/runner.ts';

/** What workers do for the checks on an analysis. */
export const checkTasks = {} satisfies TaskTable;
