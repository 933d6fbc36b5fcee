import type { Plan } from '../analysis/plan.ts';
import type { Difference } from '../differences.ts';
import type { Progress } from '../jobs/work.ts';
import type { Attempt, RunSpecification } from '../store/attempts.ts';
import type { Draft } from '../store/drafts.ts';
import type { PlanLock } from '../store/locks.ts';
import type { RunSummary } from '../store/runs.ts';
import type { WireError } from '../wire-error.ts';

export interface ProjectState {
  path: string;
  name: string;
  fingerprint: string;
  draft: Draft;
  defaults: Plan;
  lock?: PlanLock;
  /** How the draft differs from the locked plan. */
  departures: Difference[];
  runs: RunSummary[];
  attempts: (Omit<Attempt, 'specification'> & { label: string; kind: JobKind; isSuperseded: boolean })[];
  users: string[];
}

/** Each screen that starts long work shows its own. */
export type JobKind = 'analysis' | 'check' | 'simulation' | 'verify' | 'export' | 'qualify';

export function jobKindOf({ kind, parentId }: Pick<RunSpecification, 'kind' | 'parentId'>): JobKind {
  return kind === 'simulation' ? 'simulation' : parentId === null ? 'analysis' : 'check';
}

export interface JobState extends Progress {
  kind: JobKind;
  label: string;
  seconds: number;
}

export interface JobEnd {
  /** Counts the jobs, so that two equal ends can be told apart. */
  serial: number;
  kind: JobKind;
  error?: WireError;
}

/** All that the screens share. It lives in the core, so a reload loses nothing. */
export interface AppState {
  version: string;
  recent: { path: string; name: string }[];
  project?: ProjectState;
  job?: JobState;
  ended?: JobEnd;
}

export type FromCore =
  | { type: 'reply'; id: number; output: unknown }
  | { type: 'error'; id: number; error: WireError }
  | { type: 'state'; state: AppState }
  | { type: 'progress'; job: JobState };

export const PROJECT_EXTENSION = 'base';
