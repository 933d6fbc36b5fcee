import { hostname } from 'node:os';
import type { RunKind } from '../analysis/computations.ts';
import { InputError } from '../errors.ts';
import type { Software } from '../software.ts';
import type { Draft } from './drafts.ts';
import type { Project } from './project.ts';
import { isRunning, markRunning, removeMark, staleMarks } from './running-marks.ts';
import { stampNow } from './stamp.ts';
import type { Standing } from './standing.ts';

/** All that is settled before a run starts, and all that is needed to start it again. */
export interface RunSpecification extends Draft {
  kind: RunKind;
  /** The options of a kind other than `analysis`. */
  request: unknown;
  parentId: number | null;
  label: string;
  standing: Standing;
  software: Software;
}

export type AttemptOutcome = 'saved' | 'cancelled' | 'failed' | 'interrupted';

export interface Attempt {
  id: number;
  at: string;
  specification: RunSpecification;
  outcome: AttemptOutcome | 'running';
  message: string;
}

interface AttemptRow {
  id: number;
  at: string;
  specification: string;
  outcome: AttemptOutcome | null;
  message: string | null;
}

/** The latest end counts: a run on another computer, whose mark is not seen from here, may yet finish. */
const UNSAVED_ATTEMPTS = `
  SELECT attempts.*, outcome, message FROM attempts
  LEFT JOIN attempt_ends ON attempt_ends.id = (SELECT max(id) FROM attempt_ends WHERE attempt_id = attempts.id)
  WHERE outcome IS NOT 'saved'`;

export function startAttempt(project: Project, specification: RunSpecification): number {
  return project.transact(() => {
    const id = project.insert('attempts', {
      at: stampNow().at,
      specification: JSON.stringify(specification),
      host: hostname(),
      process_id: process.pid,
    });
    const { label, inputs, standing, parentId, request } = specification;
    project.record({
      action: 'run.started',
      summary: `Started attempt ${id}: ${label}`,
      after: { inputs, parentId, request, standing: standing.status },
      reason: standing.reason,
    });
    return id;
  });
}

/** Starts an attempt that shows as running until `compute` has settled, or this process has ended. */
export async function attempting<Value>(
  project: Project,
  specification: RunSpecification,
  compute: (attemptId: number) => Promise<Value>,
): Promise<Value> {
  let unmark: (() => void) | undefined;
  try {
    // In one transaction, so that nobody sees the attempt without its mark.
    const attemptId = project.transact(() => {
      const id = startAttempt(project, specification);
      unmark = markRunning(project.path, id);
      return id;
    });
    return await compute(attemptId);
  } finally {
    unmark?.();
  }
}

export function endAttempt(
  project: Project,
  id: number,
  outcome: Exclude<AttemptOutcome, 'saved'>,
  message: string,
): void {
  project.transact(() => {
    project.insert('attempt_ends', { attempt_id: id, outcome, message });
    project.record({
      action: `run.${outcome}`,
      summary: `Attempt ${id} ${outcome === 'failed' ? '' : 'was '}${outcome}`,
      reason: message,
    });
  });
}

export function unsavedAttempts(project: Project): Attempt[] {
  const attemptOf = (row: AttemptRow): Attempt => ({
    id: row.id,
    at: row.at,
    specification: JSON.parse(row.specification) as RunSpecification,
    outcome: row.outcome ?? (isRunning(project.path, row.id) ? 'running' : 'interrupted'),
    message: row.message ?? '',
  });
  // In one transaction, or a run that was saved between reading its row and looking for its mark would seem cut off.
  return project.db.transaction(() => project.all<AttemptRow>(UNSAVED_ATTEMPTS).map(attemptOf))();
}

/** Whether the very same computation was started again later, which leaves nothing of this one to resume. */
export function isSuperseded(project: Project, id: number): boolean {
  const sql =
    'SELECT 1 FROM attempts WHERE id > ? AND specification = (SELECT specification FROM attempts WHERE id = ?)';
  return project.get(sql, id, id) !== undefined;
}

/** Ends the attempts whose process has gone. A read-only project is left as it is, and they still show as interrupted. */
export function markInterrupted(project: Project): void {
  const abandoned = (): AttemptRow[] =>
    project.all<AttemptRow>(`${UNSAVED_ATTEMPTS} AND outcome IS NULL`).filter(({ id }) => !isRunning(project.path, id));
  if (abandoned().length === 0 && staleMarks(project.path).length === 0) return;
  try {
    // Both are looked for again, now that no other process can be starting or ending an attempt.
    project.transact(() => {
      for (const { id } of abandoned())
        endAttempt(project, id, 'interrupted', 'The program stopped before the run was saved.');
      for (const id of staleMarks(project.path)) removeMark(project.path, id);
    });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
}
