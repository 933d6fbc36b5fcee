import { hostname, uptime } from 'node:os';
import type { RunKind } from '../analysis/computations.ts';
import { codeOf, InputError } from '../errors.ts';
import type { Software } from '../software.ts';
import type { Draft } from './drafts.ts';
import type { Project } from './project.ts';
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
  host: string;
  process_id: number;
  outcome: AttemptOutcome | null;
  message: string | null;
}

/** The latest end counts: a run taken for interrupted from another computer may yet finish. */
const UNSAVED_ATTEMPTS = `
  SELECT attempts.*, outcome, message FROM attempts
  LEFT JOIN attempt_ends ON attempt_ends.id = (SELECT max(id) FROM attempt_ends WHERE attempt_id = attempts.id)
  WHERE outcome IS NOT 'saved'`;

const processStart = Date.now() - process.uptime() * 1000;
const DAY_MS = 86_400_000;

function mayStillRun({ at, host, process_id: processId }: AttemptRow): boolean {
  const started = Date.parse(at);
  if (host !== hostname()) return Date.now() - started < DAY_MS;
  // Process numbers are reused, above all after a restart.
  if (started < (processId === process.pid ? processStart : Date.now() - (uptime() + 5) * 1000)) return false;
  try {
    return process.kill(processId, 0);
  } catch (error) {
    return codeOf(error) === 'EPERM';
  }
}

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
  return project.all<AttemptRow>(UNSAVED_ATTEMPTS).map((row) => ({
    id: row.id,
    at: row.at,
    specification: JSON.parse(row.specification) as RunSpecification,
    outcome: row.outcome ?? (mayStillRun(row) ? 'running' : 'interrupted'),
    message: row.message ?? '',
  }));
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
    project.all<AttemptRow>(`${UNSAVED_ATTEMPTS} AND outcome IS NULL`).filter((row) => !mayStillRun(row));
  if (abandoned().length === 0) return;
  try {
    project.transact(() =>
      abandoned().forEach(({ id }) =>
        endAttempt(project, id, 'interrupted', 'The program stopped before the run was saved.'),
      ),
    );
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
}
