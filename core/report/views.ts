import type { Arrays } from '../analysis/computation.ts';
import type { Plan } from '../analysis/plan.ts';
import type { RunResult } from '../analysis/result.ts';
import type { DataSet } from '../data/data-set.ts';
import type { StoredRun } from '../store/runs.ts';

/** A stored run of any kind, read back. */
export interface RunView<Result = unknown> {
  run: StoredRun;
  plan: Plan;
  result: Result;
  /** Large, and so read on demand. */
  arrays(): Arrays;
}

/** All that the sections on an analysis are made from. */
export interface AnalysisView extends RunView<RunResult> {
  data: DataSet;
  /** For values of the outcome. */
  decimals: number;
  /** The checks that were run on it, oldest first. */
  children: RunView[];
}

/** A stored check on an analysis. */
export interface CheckView<Request, Result> {
  id: number;
  request: Request;
  result: Result;
}
