import { differencesBetween, type Difference } from '../differences.ts';
import { InputError } from '../errors.ts';
import { message } from '../messages/message.ts';
import { counted } from '../wording.ts';
import { putDraft, readDraft, type Draft } from './drafts.ts';
import type { Project } from './project.ts';
import { stampNow } from './stamp.ts';

export interface PlanLock extends Draft {
  id: number;
  at: string;
  user: string;
  /** Runs whose results could have been seen before the lock. */
  earlierRuns: number;
}

/** How a run stands to the locked plan. `locked-late` follows a plan that was locked when results already existed. */
export interface Standing {
  status: 'unlocked' | 'pre-specified' | 'locked-late' | 'departure';
  lockedAt?: string;
  differences: Difference[];
  reason: string;
}

export const UNLOCKED: Standing = { status: 'unlocked', differences: [], reason: '' };

export function currentLock(project: Project): PlanLock | undefined {
  const lock = project.get<Omit<PlanLock, keyof Draft> & { draftId: number }>(
    'SELECT id, draft_id AS draftId, at, user, earlier_runs AS earlierRuns FROM plan_locks ORDER BY id DESC LIMIT 1',
  );
  return (
    lock && {
      id: lock.id,
      at: lock.at,
      user: lock.user,
      earlierRuns: lock.earlierRuns,
      ...readDraft(project, lock.draftId),
    }
  );
}

export function lockPlan(project: Project, reason = ''): void {
  project.transact(() => {
    const earlier = currentLock(project);
    const draft = readDraft(project);
    if (earlier && !reason.trim())
      throw new InputError('A plan is already locked. Give a reason for replacing it.', { setting: 'reason' });
    // A simulation from the paper's generators shows nothing of this project's data.
    const { runs } = project.get('SELECT count(DISTINCT run_id) AS runs FROM run_inputs') as { runs: number };
    const { user, at } = stampNow();
    project.insert('plan_locks', { draft_id: putDraft(project, draft), at, user, earlier_runs: runs });
    const summary = runs === 0 ? 'Locked the plan before any run' : `Locked the plan after ${counted(runs, 'run')}`;
    project.record({
      action: 'plan.locked',
      summary,
      before: earlier && { inputs: earlier.inputs, plan: earlier.plan },
      after: draft,
      reason,
    });
  });
}

/** What differs in the files and in the settings that can change a number. Files count only if the lock named some. */
export function departuresFrom(lock: Draft, draft: Draft): Difference[] {
  const comparable = ({ inputs, plan }: Draft): unknown => ({
    ...plan,
    reasons: undefined,
    outcome: undefined,
    timeUnit: undefined,
    prepare: plan.prepare?.map(({ reason, ...step }) => step),
    file: lock.inputs.length > 0 ? Object.fromEntries(inputs.map(({ role, sha256 }) => [role, sha256])) : undefined,
  });
  return differencesBetween(comparable(lock), comparable(draft));
}

/** Throws if the draft departs from the locked plan and there is no reason. */
export function standingOf(project: Project, draft: Draft, reason: string): Standing {
  const lock = currentLock(project);
  if (!lock) return { ...UNLOCKED, reason };
  const differences = departuresFrom(lock, draft);
  if (differences.length === 0)
    return { status: lock.earlierRuns === 0 ? 'pre-specified' : 'locked-late', lockedAt: lock.at, differences, reason };
  if (reason.trim()) return { status: 'departure', lockedAt: lock.at, differences, reason };
  throw new InputError(message('departure-needs-reason', { differences }), { setting: 'reason' });
}
