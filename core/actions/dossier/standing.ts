import type { Difference } from '../../differences.ts';
import { latestDossier, type Dossier } from '../../store/dossiers.ts';
import type { Draft, StoredInput } from '../../store/drafts.ts';
import { currentLock } from '../../store/locks.ts';
import type { Project } from '../../store/project.ts';
import { listRuns, readRun } from '../../store/runs.ts';
import { departuresFrom, standingOf, type Standing } from '../../store/standing.ts';

const filesOf = (inputs: readonly StoredInput[]): string =>
  inputs.map(({ role, sha256 }) => `${role} ${sha256}`).join();

/** Whether a draft's files are other than those of a version of the dossier. */
export function hasOtherFiles(project: Project, { baseRunId }: Dossier, { inputs }: Draft): boolean {
  return filesOf(readRun(project, baseRunId).inputs) !== filesOf(inputs);
}

/** A departure that the last version or attempt gave its reason for needs no new one. */
function carriedReason(project: Project, draft: Draft): string {
  const lock = currentLock(project);
  if (!lock) return '';
  const settings = (differences: readonly Difference[]): string =>
    JSON.stringify(differences.filter(({ key }) => !key.startsWith('file.')));
  const now = departuresFrom(lock, draft);
  const last = listRuns(project).findLast(({ kind, parentId }) => kind === 'analysis' && parentId === null)?.standing;
  if (last?.status !== 'departure' || last.lockedAt !== lock.at) return '';
  const isSame = latestDossier(project)
    ? settings(last.differences) === settings(now)
    : JSON.stringify(last.differences) === JSON.stringify(now);
  return isSame ? last.reason : '';
}

/** The standing that the draft's base case would have in a dossier. Throws if it needs a reason, and has none. */
export function dossierStanding(project: Project, draft: Draft, reason: string): Standing {
  const last = latestDossier(project);
  const isNewCut = last !== undefined && (last.comparedWith !== undefined || hasOtherFiles(project, last, draft));
  return standingOf(project, draft, reason.trim() || carriedReason(project, draft), isNewCut);
}
