import * as z from 'zod';
import { readAnalysis, readAnalysisRun } from '../../actions/read/views.ts';
import { runCheck } from '../../actions/run/check.ts';
import { executeRun } from '../../actions/run/execute.ts';
import { screenPlan } from '../../analysis/misfit.ts';
import { companionOf, modelNamed } from '../../analysis/models/lookup.ts';
import { resolvePlan } from '../../analysis/plan.ts';
import { InputError } from '../../errors.ts';
import { message } from '../../messages/message.ts';
import { otherModelBlocks } from '../../report/checks/other-model.ts';
import { runsOfCheck } from '../../report/checks/sections.ts';
import { analysisSections } from '../../report/sections/analysis.ts';
import { otherWarnings } from '../../report/sections/cautions.ts';
import { comparisonBlocks } from '../../report/sections/compare-runs.ts';
import { externalLines, selectedTrendChart } from '../../report/sections/trend.ts';
import { isUnderOtherModel } from '../../report/views.ts';
import { unsavedAttempts, type RunSpecification } from '../../store/attempts.ts';
import { importOnly, loadSources, readDraft, savePlan } from '../../store/drafts.ts';
import { currentLock } from '../../store/locks.ts';
import type { Project } from '../../store/project.ts';
import { nameRun } from '../../store/runs.ts';
import { corrected, type Standing } from '../../store/standing.ts';
import { defineRequest, idField, textField } from '../define-request.ts';
import { jobKindOf } from '../protocol.ts';

/** An attempt keeps its standing only under the lock that gave it. Otherwise it is judged afresh. */
function resumedStanding(project: Project, order: RunSpecification): Standing | undefined {
  return order.standing.lockedAt === currentLock(project)?.at ? corrected(order.standing, order) : undefined;
}

export const runRequests = {
  startRun: defineRequest(
    { reason: textField, withCompanion: z.boolean().optional() },
    (session, { reason, withCompanion }) =>
      session.runJob('analysis', 'Analysis', async (work) => {
        const { project } = session;
        const { inputs, plan } = readDraft(project);
        if (inputs.length === 0) throw new InputError(message('no-data-yet', {}));
        const draft = { inputs, plan: resolvePlan(plan) };
        const data = session.data.dataSetOf(project, draft);
        screenPlan(data, draft.plan);
        if (!withCompanion) return (await executeRun(project, { ...draft, reason }, work, data)).runId;
        const { model } = draft.plan;
        const { runId } = await executeRun(
          project,
          { ...draft, reason },
          work.part(0, 0.5, `The ${model} model`),
          data,
        );
        await runCheck(
          project,
          { runId, name: 'other-model', request: {} },
          work.part(0.5, 1, `The ${companionOf(model)} model`),
        );
        return runId;
      }),
  ),

  /** Starts a stopped attempt again as it was. Whatever it had finished is reused. */
  resumeAttempt: defineRequest({ attemptId: idField }, (session, { attemptId }) => {
    const { project } = session;
    const order = unsavedAttempts(project).find(({ id }) => id === attemptId)?.specification;
    if (!order) throw new InputError(`There is no unfinished attempt ${attemptId}.`);
    return session.runJob(
      jobKindOf(order),
      order.label,
      async (work) =>
        (
          await executeRun(
            project,
            { ...order, reason: order.standing.reason, standing: resumedStanding(project, order) },
            work,
          )
        ).runId,
    );
  }),

  readResults: defineRequest({ runId: idField }, ({ project, data }, { runId }) => {
    const view = readAnalysis(project, runId, data);
    const { selection } = view.result;
    const companion = companionOf(view.plan.model);
    const others = runsOfCheck(view, 'other-model');
    const isBeside = view.children.some((child) => isUnderOtherModel(child, view) && child.plan.model === companion);
    return {
      sections: analysisSections(view, { withChecks: false }),
      warnings: otherWarnings(view.result),
      selection,
      /** The model that a cautioned result should have beside it, until it has. */
      missingCompanion:
        modelNamed(view.plan.model).caution && !isBeside && view.data.external.length > 0 ? companion : undefined,
      /** The models side by side, and the runs that could be made the base case in place of this one. */
      sideBySide: others.length > 0 ? otherModelBlocks(view, others) : [],
      otherModels: [...new Map(others.map(({ run, plan }) => [plan.model, run.id]))].map(([model, runId]) => ({
        model,
        runId,
      })),
      patients: externalLines(view),
      backdrop: selectedTrendChart(view),
    };
  }),

  compareRuns: defineRequest({ first: idField, second: idField }, ({ project, data }, { first, second }) =>
    comparisonBlocks([readAnalysis(project, first, data), readAnalysis(project, second, data)]),
  ),

  nameRun: defineRequest({ runId: idField, name: textField }, ({ project }, { runId, name }) =>
    nameRun(project, runId, name),
  ),

  planFromRun: defineRequest({ runId: idField }, ({ project }, { runId }) => {
    const { inputs, plan } = readAnalysisRun(project, runId).run;
    const reason = `Taken from run ${runId}.`;
    project.transact(() => {
      importOnly(project, loadSources(project, inputs), reason);
      // A run holds no scenarios or checks, so those of the draft stay. A new run takes today's method.
      const { title, question, studyNames, scenarios, checks } = readDraft(project).plan;
      savePlan(
        project,
        resolvePlan({ ...plan, method: undefined, title, question, studyNames, scenarios, checks }),
        reason,
      );
    });
  }),
};
