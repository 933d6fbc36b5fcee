import type { Computed, RunInputs, Timed } from '../../analysis/computation.ts';
import { computationOf } from '../../analysis/computations.ts';
import { groundsOf } from '../../analysis/estimate-at.ts';
import { resolvePlan, runPlanOf } from '../../analysis/plan.ts';
import type { RunOutput, RunResult } from '../../analysis/result.ts';
import type { DataSet } from '../../data/data-set.ts';
import { CancelledError, messageOf } from '../../errors.ts';
import type { Work } from '../../jobs/work.ts';
import { currentSoftware } from '../../software.ts';
import { attempting, endAttempt, type RunSpecification } from '../../store/attempts.ts';
import { checkpointsFor } from '../../store/checkpoints.ts';
import type { Draft } from '../../store/drafts.ts';
import type { Project } from '../../store/project.ts';
import { saveRun } from '../../store/runs.ts';
import { dependentStanding, standingOf } from '../../store/standing.ts';
import { editionOf, readRunData } from '../read/run-data.ts';
import { readView } from '../read/views.ts';

export type RunOrder = Draft &
  Partial<Pick<RunSpecification, 'kind' | 'request' | 'parentId' | 'label' | 'standing'>> & { reason?: string };

export interface SavedRun<Result = unknown> extends Computed<Result> {
  runId: number;
}

/** What a stored or intended run is computed from. `data` may be passed if it has been read already. */
export function inputsFor(
  project: Project,
  { id, inputs, plan, request, parentId }: RunSpecification & { id?: number },
  data?: DataSet,
): RunInputs {
  // Resolved again, because a plan from an earlier release lacks the defaults of later keys.
  const resolved = resolvePlan(plan);
  return {
    plan: resolved,
    request,
    data: () => (data ??= readRunData(project, { inputs, plan: resolved }, editionOf(project, { id, parentId }))),
    parent() {
      const { result, arrays } = readView<RunResult>(project, parentId as number);
      return { result, draws: arrays() as RunOutput['draws'], grounds: groundsOf({ result, arrays }) };
    },
  };
}

/** Computes a run, unless `ahead` gives it, and saves it. However it ends, the trail says so. */
export async function executeRun<Result = RunResult>(
  project: Project,
  order: RunOrder,
  work: Work,
  data?: DataSet,
  ahead?: Promise<Timed | undefined>,
): Promise<SavedRun<Result>> {
  const { inputs, kind = 'analysis', request = null, parentId = null, label = 'Analysis', reason = '' } = order;
  project.requireSound();
  const plan = runPlanOf(order.plan);
  const isDependent = parentId !== null || kind !== 'analysis';
  const standing =
    order.standing ?? (isDependent ? dependentStanding(project, reason) : standingOf(project, order, reason));
  const specification = { kind, inputs, plan, request, parentId, label, standing, software: currentSoftware() };
  return attempting(project, specification, async (attemptId) => {
    async function compute(): Promise<Timed> {
      const started = performance.now();
      const resumable = work.with({ checkpoints: checkpointsFor(project, attemptId, specification) });
      const computed = await computationOf(kind).compute(inputsFor(project, specification, data), resumable);
      return { computed, milliseconds: performance.now() - started };
    }
    try {
      const { computed, milliseconds } = (await ahead) ?? (await compute());
      return {
        ...(computed as Computed<Result>),
        runId: saveRun(project, attemptId, specification, computed, milliseconds),
      };
    } catch (error) {
      try {
        if (error instanceof CancelledError) endAttempt(project, attemptId, 'cancelled', 'Stopped by the user.');
        else endAttempt(project, attemptId, 'failed', messageOf(error));
      } catch {
        // If the disk is the trouble, this fails too. The attempt then shows as interrupted, and the first error matters more.
      }
      throw error;
    }
  });
}
