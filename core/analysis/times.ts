import { pow } from '../math/elementary.ts';
import { axisOf } from '../time-axis.ts';
import type { CommonPlan } from './common-plan.ts';

const CURVE_POINTS = 30;

export function wholeYears(plateauYears: number): number[] {
  return Array.from({ length: Math.floor(plateauYears) + 1 }, (_, year) => year);
}

/** Times for drawing a curve: closer together early on, where it bends most. */
export function chartTimes(plateauYears: number): number[] {
  const times = Array.from({ length: CURVE_POINTS + 1 }, (_, k) => plateauYears * pow(k / CURVE_POINTS, 1.6));
  return [...new Set([...times, ...wholeYears(plateauYears)])].sort((a, b) => a - b);
}

const MOST_REPORTED_STEPS = 10;

type Timed = Pick<CommonPlan, 'plateauYears' | 'reportYears' | 'timeUnit'>;

/** The plan's reporting times, in years: its own, or round times of its unit up to and including the plateau. */
export function reportTimes(plan: Timed): number[] {
  if (plan.reportYears) return plan.reportYears;
  const axis = axisOf(plan);
  const end = axis.of(plan.plateauYears);
  const usual = axis.stepFor(plan.plateauYears, MOST_REPORTED_STEPS);
  // A course of years is reported every year, however long it is.
  const step = end < 2 ? usual : axis.unit === 'years' ? 1 : Math.max(1, usual);
  // A round time that all but meets the plateau would only repeat it.
  const count = Math.ceil(end / step - 0.1);
  const round = Array.from({ length: count }, (_, k) => axis.toYears(Number((k * step).toPrecision(10))));
  return [...round, plan.plateauYears];
}

/** The time that every summary and check leads with. */
export function headlineTime(plan: Timed): number {
  return reportTimes(plan).at(-1) as number;
}

/** The plan's; or thirty years, or as many plateau times as that for a study on a shorter scale. */
export function horizonOf(plan: Pick<CommonPlan, 'horizonYears' | 'plateauYears' | 'timeUnit'>): number {
  return plan.horizonYears ?? (axisOf(plan).unit === 'years' ? 30 : Math.min(30, 5 * plan.plateauYears));
}
