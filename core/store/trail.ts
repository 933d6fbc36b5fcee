import type { EventAction } from './chain.ts';
import type { Project } from './project.ts';
import { listRuns, readRun } from './runs.ts';

export interface TrailEvent {
  id: number;
  at: string;
  timeZone: string;
  user: string;
  action: EventAction;
  runId: number | null;
  summary: string;
  /** JSON text. */
  before: string | null;
  after: string | null;
  reason: string;
  /** The project's fingerprint after this event. */
  hash: string;
}

export interface TrailFilter {
  /** An action, or the part before its dot. */
  action?: string;
  text?: string;
  runId?: number;
}

const EVENTS = `
  SELECT id, at, time_zone AS timeZone, user, action, run_id AS runId, summary, old_value AS before, new_value AS after,
    reason, hash FROM events ORDER BY id`;

/** The events that led to a run, from the import of its files on, and those that have concerned it since. */
function lineage(project: Project, events: readonly TrailEvent[], runId: number): TrailEvent[] {
  const { inputs, parentId } = readRun(project, runId);
  const family = new Set([
    runId,
    parentId ?? runId,
    ...listRuns(project).flatMap((run) => (run.parentId === runId ? [run.id] : [])),
  ]);
  const attempt = project.get<{ id: number }>('SELECT attempt_id AS id FROM run_contexts WHERE run_id = ?', runId);
  const start = events.find(
    ({ action, summary }) => action === 'run.started' && summary.startsWith(`Started attempt ${attempt?.id}:`),
  );
  const earlier = events.filter(({ id }) => id < (start?.id ?? 0));
  const imports = inputs.map(({ sha256 }) =>
    earlier.findLast(({ action, after }) => action === 'data.imported' && after?.includes(sha256)),
  );
  const shaping = earlier.filter(({ action }) => action === 'data.prepared' || action.startsWith('plan.'));
  const members = new Set([start, ...imports, ...shaping]);
  return events.filter((event) => members.has(event) || family.has(event.runId ?? 0));
}

/** `shownAs` gives the words in which a screen shows an event, so that a search finds those too. */
export function readTrail(
  project: Project,
  { action, text, runId }: TrailFilter = {},
  shownAs?: (event: TrailEvent) => string,
): TrailEvent[] {
  const all = project.all<TrailEvent>(EVENTS);
  const wanted = text?.trim().toLowerCase();
  return (runId === undefined ? all : lineage(project, all, runId)).filter(
    (event) =>
      event.action.startsWith(action ?? '') &&
      (!wanted || `${shownAs?.(event) ?? ''}\n${Object.values(event).join('\n')}`.toLowerCase().includes(wanted)),
  );
}
