import type { ReportProgress, TaskTable } from './runner.ts';

/** Something that a worker can do. Only its name crosses to the worker, which finds it in its own table. */
export interface Task<Context = never, Input = never, Output = unknown> {
  name: string;
  run(context: Context, input: Input, report: ReportProgress): Output;
}

export function defineTask<Context, Input, Output>(
  name: string,
  run: (context: Context, input: Input, report: ReportProgress) => Output,
): Task<Context, Input, Output> {
  return { name, run };
}

export function tableOf(tasks: readonly Task[]): TaskTable {
  const distinct = [...new Set(tasks)];
  const table = Object.fromEntries(distinct.map(({ name, run }) => [name, run]));
  if (Object.keys(table).length < distinct.length) throw new Error('Two tasks have the same name.');
  return table;
}
