/** A piece of work for a worker. `context` is large and shared by many jobs; it is sent to each worker only once. */
export interface Job {
  name: string;
  context: unknown;
  input: unknown;
}

/** Told how much of a job is done, from 0 to 1. */
export type ReportProgress = (fraction: number) => void;

/** A task's output must depend on its arguments alone, so that no result depends on which worker ran it. */
export type TaskTable = Record<string, (context: never, input: never, report: ReportProgress) => unknown>;

export interface JobRunner {
  /** How many jobs it runs at once; 1 if absent. */
  readonly size?: number;
  /** Rejects with a `CancelledError` when the signal aborts. */
  run(job: Job, signal: AbortSignal, report: ReportProgress): Promise<unknown>;
}
