import type { MoreEvidence, Studies } from '../../model/study.ts';
import type { Computation } from '../computation.ts';
import type { Plan } from '../plan.ts';
import type { RunResult } from '../result.ts';
import type { Fields } from './fields.ts';

/** The saved analysis that a check starts from. */
export interface Checked {
  plan: Plan;
  result: RunResult;
  data: Studies & MoreEvidence;
}

/** A whole analysis that a check runs under another plan. */
export interface Variation {
  /** Variations of one factor share a bar of the tornado chart. */
  factor?: string;
  label: string;
  plan: Plan;
}

interface Declaration<Request> {
  title: string;
  /** What the form says that it does. */
  purpose(checked: Checked): string;
  fields: Fields;
  /** About how many analyses it takes as long as, for the progress of a dossier. One if absent. */
  cost?: number;
  /** Whether it can be given a later data cut. */
  takesLaterCut?: boolean;
  /** What the analysis supplies where the user is silent. It is stored with the request, so later releases may change it. */
  defaults?(checked: Checked, given: Partial<Request>): Partial<Request>;
  /** What the form suggests beyond that. */
  suggestions?(checked: Checked): Partial<Request>;
}

/** A check is either a computation of its own, or one or more analyses under other plans. */
export type CheckDefinition<Request = object, Result = unknown> = Declaration<Request> &
  (Computation<Request, Result> | { analyses(checked: Checked, request: Request): Variation[] });
