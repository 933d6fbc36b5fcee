import { screenPlan } from '../../analysis/misfit.ts';
import type { Plan } from '../../analysis/plan.ts';
import type { Proposal } from '../../analysis/proposals/proposal.ts';
import { proposalsFor, withProposals, wouldChange } from '../../analysis/proposals/propose.ts';
import { InputError } from '../../errors.ts';
import { worded } from '../../messages/message.ts';
import { settingState } from '../../report/labels/setting-states.ts';
import { APP_VOICE, toScreenError } from '../../report/labels/voices.ts';
import type { Draft } from '../../store/drafts.ts';
import type { Project } from '../../store/project.ts';
import type { WireError } from '../../wire-error.ts';
import { hasBothStudies } from '../run/lock.ts';
import { DataCache } from './data-cache.ts';

/** A proposal as the Plan screen shows it. */
export interface ShownProposal {
  key: string;
  label: string;
  now: string;
  proposed: string;
  reason: string;
}

/** What can be said of a plan and its data before anything is fitted. */
export interface PlanReview {
  /** What would stop a run or a lock. */
  fault?: WireError;
  misfits: string[];
  /** Those that would change the plan. */
  proposals: ShownProposal[];
}

/** Times are shown in the proposed unit. */
export function shownProposals(proposals: readonly Proposal[], plan: Plan): ShownProposal[] {
  const proposed = withProposals(plan, proposals);
  return proposals.map(({ key, reason }) => {
    const { label, shown } = settingState(proposed, key);
    const now = settingState(key === 'timeUnit' ? plan : { ...plan, timeUnit: proposed.timeUnit }, key).shown;
    return { key, label, now, proposed: shown, reason };
  });
}

export function reviewPlan(project: Project, draft: Draft, cache: DataCache): PlanReview {
  const review: PlanReview = { misfits: [], proposals: [] };
  if (!hasBothStudies(draft.inputs)) return review;
  const { plan } = draft;
  try {
    const data = cache.dataSetOf(project, draft);
    const proposals = proposalsFor(data, plan).filter((proposal) => wouldChange(proposal, plan));
    review.proposals = shownProposals(proposals, plan);
    review.misfits = screenPlan(data, plan).map((misfit) => worded(misfit, APP_VOICE));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    review.fault = toScreenError(error);
  }
  return review;
}
