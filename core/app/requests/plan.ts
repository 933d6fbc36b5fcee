import * as z from 'zod';
import { reviewPlan } from '../../actions/read/review-plan.ts';
import { lockDraft } from '../../actions/run/lock.ts';
import { resolvePlan, type Plan } from '../../analysis/plan.ts';
import { prepareProblem } from '../../analysis/prepare-problem.ts';
import { proposalsFor, withProposals } from '../../analysis/proposals/propose.ts';
import { withValueAt } from '../../differences.ts';
import { ifSettled } from '../../errors.ts';
import { SETTING_GROUPS } from '../../report/labels/plan-settings.ts';
import { priorFigure } from '../../report/sections/model.ts';
import { readDraft, savePlan, type Draft } from '../../store/drafts.ts';
import { lockPlan } from '../../store/locks.ts';
import type { Project } from '../../store/project.ts';
import { defineRequest, textField } from '../define-request.ts';

/** Keys and their new values; a key without one goes back to its default. */
const changes = z.array(z.strictObject({ key: z.string().max(200), value: z.unknown().optional() })).max(100);

type Change = z.output<typeof changes>[number];

/** A reason belongs to one value, so an edit clears it. */
function withReason(plan: Plan, key: string, reason: string): Plan {
  const reasons = Object.entries({ ...plan.reasons, [key]: reason }).filter(([, text]) => text !== '');
  return { ...plan, reasons: reasons.length > 0 ? Object.fromEntries(reasons) : undefined };
}

/** The settings of the model or the engine that an edit leaves go with it. */
function keysLeftBy({ key, value }: Change): Change[] {
  return SETTING_GROUPS.filter(({ when }) => when?.[0] === key && when[1] !== value)
    .flatMap(({ settings }) => settings)
    .map((setting) => ({ key: setting.key.split('.')[0] }));
}

function resolvedDraft(project: Project): Draft {
  const { inputs, plan } = readDraft(project);
  return { inputs, plan: resolvePlan(plan) };
}

export const planRequests = {
  editPlan: defineRequest({ changes, reason: textField.optional() }, ({ project }, input) =>
    project.transact(() => {
      const edited = input.changes
        .flatMap((change) => [...keysLeftBy(change), change])
        .reduce((plan, { key, value }) => withValueAt(withReason(plan, key, ''), key, value), readDraft(project).plan);
      savePlan(project, resolvePlan(edited), input.reason);
    }),
  ),

  giveReason: defineRequest({ key: textField, reason: textField }, ({ project }, { key, reason }) =>
    project.transact(() => {
      const { plan } = readDraft(project);
      savePlan(project, resolvePlan(withReason(plan, key, reason.trim())), reason.trim());
    }),
  ),

  lockPlan: defineRequest(
    { reason: textField },
    ({ project, data }, { reason }) => void lockDraft(project, reason, data),
  ),

  reviewPlan: defineRequest({}, ({ project, data }) => reviewPlan(project, resolvedDraft(project), data)),

  acceptProposals: defineRequest({ keys: z.array(textField) }, ({ project, data }, { keys }) =>
    project.transact(() => {
      const draft = resolvedDraft(project);
      const accepted = proposalsFor(data.dataSetOf(project, draft), draft.plan).filter(({ key }) => keys.includes(key));
      savePlan(project, withProposals(draft.plan, accepted), 'Accepted what was proposed from the data.');
    }),
  ),

  priorFigure: defineRequest({}, ({ project, data }) => {
    const { inputs, plan } = resolvedDraft(project);
    const problem = ifSettled(() => prepareProblem(data.dataSetOf(project, { inputs, plan }), plan).problem);
    return priorFigure(plan, problem);
  }),
};
