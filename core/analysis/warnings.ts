import { maximum } from '../math/log-sum.ts';
import { message, type Message } from '../messages/message.ts';
import { CLEAR_ODDS } from '../model/selection-information.ts';
import { followUp } from '../model/study.ts';
import type { CommonPlan } from './common-plan.ts';
import type { Fit } from './fit.ts';
import type { UnwarnedResult } from './models/definition.ts';
import type { Problem } from './problem.ts';
import { wholeYears } from './times.ts';

/** What the warnings on a run are drawn from. */
export interface Findings {
  plan: CommonPlan;
  problem: Problem;
  fit: Fit;
  result: UnwarnedResult;
}

/** Undefined when all is well. */
export type Warner<Given = Findings> = (findings: Given) => Message | undefined;

export function warningsFrom<Given>(warners: readonly Warner<Given>[], findings: Given): Message[] {
  return warners.flatMap((warner) => warner(findings) ?? []);
}

/** A visit this close to a whole year, in years, counts as reaching it. */
const VISIT_WINDOW = 0.1;

export function nobodySelected({ fit }: Findings): Message | undefined {
  if (fit.draws.selected.borrowed.some((count) => count > 0)) return undefined;
  return message('nobody-selected', { highest: maximum(fit.inclusion) });
}

export function unreachedYears({ plan, problem, fit }: Findings): Message | undefined {
  const { internal, external } = problem.studies;
  const reach = followUp([...internal, ...fit.representative.map((member) => external[member])]);
  const years = wholeYears(plan.plateauYears).filter((year) => year > reach + VISIT_WINDOW);
  return years.length > 0 ? message('years-unreached', { years, reach }) : undefined;
}

export function uninformativeSelection({ plan, fit: { information, inclusion } }: Findings): Message | undefined {
  const { hardlyMoved, meanShift, clearlyMoved } = information;
  if (!hardlyMoved) return undefined;
  return message('selection-uninformative', {
    prior: plan.prior.inclusion,
    meanShift,
    odds: CLEAR_ODDS,
    clearlyMoved,
    patients: inclusion.length,
  });
}
