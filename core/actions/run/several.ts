import type { Timed } from '../../analysis/computation.ts';
import { resolvePlan, runPlanOf } from '../../analysis/plan.ts';
import { suitsOneWorker, wholeAnalysisTask } from '../../analysis/whole-analysis.ts';
import type { DataSet } from '../../data/data-set.ts';
import { ifSettled } from '../../errors.ts';
import type { Work } from '../../jobs/work.ts';
import type { Project } from '../../store/project.ts';
import type { Standing } from '../../store/standing.ts';
import { editionOf, readRunData } from '../read/run-data.ts';
import { executeRun, type RunOrder } from './execute.ts';
import { twinOf } from './reuse.ts';

/** An analysis that belongs to another. `data` may be given if it has been read already. */
export interface ChildAnalysis {
  order: RunOrder & { label: string; parentId: number; standing: Standing };
  data?: DataSet;
}

/**
 * Gives each small analysis a worker to itself, if there are enough to keep every worker busy. One that fails here is
 * left to be run in the ordinary way, which says why and records it.
 */
function startAhead(
  project: Project,
  analyses: readonly ChildAnalysis[],
  work: Work,
): Map<ChildAnalysis, Promise<Timed | undefined>> {
  const small = analyses.flatMap((analysis) => {
    const { inputs, parentId } = analysis.order;
    const plan = resolvePlan(runPlanOf(analysis.order.plan));
    const data =
      analysis.data ?? ifSettled(() => readRunData(project, { inputs, plan }, editionOf(project, { parentId })));
    return data && suitsOneWorker(data, plan) ? [{ analysis, plan, data }] : [];
  });
  if (small.length < Math.max(2, work.workers)) return new Map();
  // One under a model of its own is slow, as its code starts cold. It goes first, so that the workers end together.
  const countUnder = (model: string): number => small.filter(({ plan }) => plan.model === model).length;
  return new Map(
    small
      .toSorted((a, b) => countUnder(a.plan.model) - countUnder(b.plan.model))
      .map(({ analysis, plan, data }) => [
        analysis,
        work.map(wholeAnalysisTask, data, [plan]).then(
          ([timed]) => timed,
          () => undefined,
        ),
      ]),
  );
}

/**
 * Saves the analyses in order, and returns their ids. One that has a twin is not run again. An error ends them all,
 * unless `onError` takes it; that analysis then has no id.
 */
export async function runSeveral(
  project: Project,
  analyses: readonly ChildAnalysis[],
  work: Work,
  onError?: (error: unknown, label: string) => void,
): Promise<(number | undefined)[]> {
  const ids = analyses.map(({ order }) => twinOf(project, order));
  const ending = new AbortController();
  const wanted = analyses.filter((_, k) => ids[k] === undefined);
  const ahead = startAhead(project, wanted, work.unreported().until(ending.signal));
  try {
    for (const [k, analysis] of analyses.entries()) {
      const { order, data } = analysis;
      const part = work.part(k / analyses.length, (k + 1) / analyses.length, order.label);
      await part.pause(0);
      try {
        ids[k] ??= (await executeRun(project, order, part, data, ahead.get(analysis))).runId;
      } catch (error) {
        if (!onError) throw error;
        onError(error, order.label);
      }
      // Its draws need not be held while the rest are run.
      ahead.delete(analysis);
    }
    return ids;
  } finally {
    ending.abort();
  }
}
