import { CHECK_REQUESTS, type CheckName } from '../../analysis/checks/requests.ts';
import { otherModel, variationsOf } from '../../analysis/checks/variations.ts';
import type { AnalysisWork } from '../../analysis/fit.ts';
import { resolvePlan } from '../../analysis/plan.ts';
import type { SourceFile } from '../../data/table.ts';
import { InputError } from '../../errors.ts';
import { CHECK_TITLES } from '../../report/labels/analysis.ts';
import { importLaterCut } from '../../store/drafts.ts';
import type { Project } from '../../store/project.ts';
import { readAnalysis } from '../read/views.ts';
import { executeRun, type RunOrder } from './execute.ts';

export interface CheckOrder {
  runId: number;
  name: CheckName;
  request: unknown;
  /** For a backtest. */
  laterCut?: Pick<SourceFile, 'name' | 'bytes'>;
}

export interface CheckOutcome {
  runIds: number[];
  /** The variations that these data do not allow, each with its cause. */
  refused: string[];
}

/** Runs a check on an analysis, and saves it as one or more runs linked to that one. */
export async function runCheck(
  project: Project,
  { runId, name, request: given, laterCut }: CheckOrder,
  work: AnalysisWork,
): Promise<CheckOutcome> {
  const { run, plan, data, children } = readAnalysis(project, runId);
  const request = CHECK_REQUESTS[name].parse(given);
  const label = CHECK_TITLES[name];
  const base: RunOrder = { inputs: run.inputs, plan, parentId: runId, label, reason: `${label} of run ${runId}` };
  const single = async (order: Partial<RunOrder>): Promise<CheckOutcome> => ({
    runIds: [(await executeRun(project, { ...base, ...order }, work, order.inputs ? undefined : data)).runId],
    refused: [],
  });

  if (name === 'other-model') return single({ request: { check: name }, plan: { ...plan, model: otherModel(plan) } });
  if (name === 'cross-check')
    return single({
      request: { check: name },
      plan: resolvePlan({ ...plan, engine: plan.engine === 'exact' ? 'mcmc' : 'exact' }),
    });
  if (name === 'backtest' && laterCut)
    return single({ kind: name, request, inputs: [...run.inputs, importLaterCut(project, laterCut, runId)] });
  if (name !== 'sensitivity') return single({ kind: name, request });

  const outcome: CheckOutcome = { runIds: [], refused: [] };
  const variations = variationsOf(plan);
  for (const [k, variation] of variations.entries()) {
    // What an earlier try finished is not run again.
    const saved = children.find((child) => child.run.label === variation.label)?.run.id;
    const order = {
      ...base,
      plan: variation.plan,
      label: variation.label,
      request: { check: name, factor: variation.factor },
    };
    const part = work.part(k / variations.length, (k + 1) / variations.length, variation.label);
    try {
      outcome.runIds.push(saved ?? (await executeRun(project, order, part, data)).runId);
    } catch (error) {
      if (!(error instanceof InputError) || error.place.file === project.path) throw error;
      outcome.refused.push(`${variation.label} was not run. ${error.message}`);
    }
  }
  return outcome;
}
