import { resolvePlan } from '../../analysis/plan.ts';
import type { RunResult } from '../../analysis/result.ts';
import { InputError } from '../../errors.ts';
import { outcomeDecimals } from '../../report/labels/analysis.ts';
import type { AnalysisView, RunView } from '../../report/views.ts';
import type { Project } from '../../store/project.ts';
import { listRuns, readArrays, readResult, readRun } from '../../store/runs.ts';
import { DataCache } from './data-cache.ts';

export function readView<Result>(project: Project, runId: number): RunView<Result> {
  const run = readRun(project, runId);
  return {
    run,
    plan: resolvePlan(run.plan),
    result: readResult(project, runId) as Result,
    arrays: () => readArrays(project, runId),
  };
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
