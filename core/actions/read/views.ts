import type { Arrays } from '../../analysis/computation.ts';
import { resolvePlan } from '../../analysis/plan.ts';
import type { RunResult } from '../../analysis/result.ts';
import type { SimulationResult } from '../../analysis/simulation/result.ts';
import { upToDate, withModelName } from '../../analysis/stored-result.ts';
import { InputError } from '../../errors.ts';
import { outcomeDecimals } from '../../report/labels/analysis.ts';
import type { AnalysisView, RunView } from '../../report/views.ts';
import type { Project } from '../../store/project.ts';
import { listRuns, readArrays, readResult, readRun } from '../../store/runs.ts';
import { DataCache } from './data-cache.ts';

export function readView<Result>(project: Project, runId: number): RunView<Result> {
  const run = readRun(project, runId);
  const plan = resolvePlan(run.plan);
  const stored: unknown = readResult(project, runId);
  const arrays = (): Arrays => readArrays(project, runId);
  let result = stored;
  if (run.kind === 'analysis') result = upToDate(stored as RunResult, plan);
  if (run.kind === 'simulation' && run.parentId !== null)
    result = withModelName(stored as SimulationResult, readRun(project, run.parentId).plan);
  return { run, plan, result: result as Result, arrays };
}

export function readAnalysisRun(project: Project, runId: number): RunView<RunResult> {
  const view = readView<RunResult>(project, runId);
  const { kind, parentId } = view.run;
  if (kind === 'analysis') return view;
  throw new InputError(
    `Run ${runId} is not an analysis.${parentId ? ` It belongs to run ${parentId}: name that one.` : ''}`,
  );
}

export function readAnalysis(project: Project, runId: number, cache = new DataCache()): AnalysisView {
  const view = readAnalysisRun(project, runId);
  return {
    ...view,
    data: cache.dataSetOf(project, { inputs: view.run.inputs, plan: view.plan }),
    decimals: outcomeDecimals(view.result),
    children: listRuns(project).flatMap((run) => (run.parentId === runId ? [readView(project, run.id)] : [])),
  };
}
