// What patients' own visits and events show of their response, with no model. Values are as measured.
import { courseOf, transformed } from '../course.ts';
import { followUp, type Trajectory } from '../study.ts';
import type { Transform } from '../transforms.ts';
import type { Better, ResponseRule } from './assumptions.ts';

type Judged = Pick<ResponseRule, 'level' | 'better' | 'fromYears'>;

export function isResponse(value: number, { level, better }: Omit<Judged, 'fromYears'>): boolean {
  return better === 'higher' ? value >= level : value < level;
}

const START = { shareOfTrial: 0.25, shareOfGain: 0.9 };

/** When the trial's mean has made most of its gain, and no sooner than a quarter of the way through the trial. */
export function usualStartOfResponse(trial: readonly Trajectory[], better: Better, transform: Transform): number {
  const course = courseOf(transformed(trial, transform));
  const gains = course.map(({ change }) => (better === 'higher' ? change : -change));
  const best = Math.max(...gains);
  // A later gain that is within the error of the course is no reason to wait.
  const risen = course.find(({ error }, k) => gains[k] + error >= START.shareOfGain * best);
  return Number(Math.max(START.shareOfTrial * followUp(trial), risen?.time ?? 0).toPrecision(2));
}

export interface ObservedResponse {
  /** When it was lost, or else when follow-up ended. A non-responder has lost it at time 0. */
  years: number;
  lostBy?: 'values' | 'event';
}

/**
 * One visit on the worse side may be noise, so a loss needs the next visit, or an event that counts as a loss, to
 * confirm it. A patient whose first judged visit is confirmed so is a non-responder.
 */
export function observedResponse({ times, values, ending }: Trajectory, rule: Judged): ObservedResponse {
  // A patient who left before then is judged by their last visit.
  const first = times.findIndex((years, visit) => years >= rule.fromYears || visit === times.length - 1);
  for (let visit = first; visit < times.length; visit++) {
    if (isResponse(values[visit], rule)) continue;
    const isConfirmed = visit + 1 < times.length ? !isResponse(values[visit + 1], rule) : ending?.isLoss;
    if (isConfirmed) return { years: visit === first ? 0 : times[visit], lostBy: 'values' };
  }
  if (ending?.isLoss) return { years: ending.years < rule.fromYears ? 0 : ending.years, lostBy: 'event' };
  return { years: Math.max(0, times[times.length - 1], ending?.years ?? 0) };
}

/** Undefined where no event ended a response that the values still showed. */
export function otherLossesOf(patients: readonly Trajectory[], rule: Judged): ResponseRule['otherLosses'] {
  const responders = patients
    .map((patient) => observedResponse(patient, rule))
    .filter(({ years }) => years > rule.fromYears);
  const events = responders.filter(({ lostBy }) => lostBy === 'event').length;
  // Sorted, so that the order of the patients cannot move the sum.
  const atRisk = responders.map(({ years }) => years - rule.fromYears).sort((a, b) => a - b);
  return events > 0 ? { events, years: atRisk.reduce((sum, years) => sum + years, 0) } : undefined;
}
