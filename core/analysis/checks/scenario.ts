import * as z from 'zod';
import type { Waning } from '../../model/forecast/assumptions.ts';
import { DAYS_PER_YEAR } from '../../model/study.ts';
import { axisOf, type AxisUnit } from '../../time-axis.ts';
import type { CommonPlan } from '../common-plan.ts';
import { ANALYSIS_LABELS, type AnalysisName } from '../result.ts';
import { horizonOf } from '../times.ts';
import { waningSchema } from '../waning.ts';
import { choiceField, type Fields, type Side } from './fields.ts';

const WEEKS_PER_YEAR = DAYS_PER_YEAR / 7;

/** How many of each make a year. */
const CYCLES = {
  week: WEEKS_PER_YEAR,
  fortnight: WEEKS_PER_YEAR / 2,
  'four-weeks': WEEKS_PER_YEAR / 4,
  month: 12,
  quarter: 4,
  'half-year': 2,
  year: 1,
};
export type Cycle = keyof typeof CYCLES;

export type { Waning };

const CYCLE_LABELS: Record<Cycle, string> = {
  week: 'A week',
  fortnight: 'Two weeks',
  'four-weeks': 'Four weeks',
  month: 'A month',
  quarter: 'Three months',
  'half-year': 'Six months',
  year: 'A year',
};

/** How a fitted curve is carried into an economic model. */
export const SCENARIO_FIELDS = {
  analysis: choiceField('analysis', 'Analysis', ANALYSIS_LABELS, 'averaged'),
  cycle: choiceField('cycle', 'Cycle length', CYCLE_LABELS),
  horizonYears: { kind: 'time', flag: 'horizon', label: 'Horizon', schema: z.number().min(0.005).max(110).optional() },
  waning: {
    kind: 'waning',
    flag: 'waning',
    label: 'Waning after the plateau',
    schema: waningSchema.default({ kind: 'none' }),
  },
  waningDirection: {
    ...choiceField('waning-direction', 'As it wanes, the outcome', { down: 'Goes down', up: 'Goes back up' }),
    needsWaning: true,
  },
} satisfies Fields;

export interface Scenario {
  analysis: AnalysisName;
  cycle: Cycle;
  horizonYears: number;
  waning: Waning;
  /** Down if absent. */
  waningDirection?: 'down' | 'up';
}

const USUAL_CYCLES: Record<AxisUnit, Cycle> = { years: 'year', months: 'month', weeks: 'week', days: 'week' };

export function usualScenario(plan: CommonPlan): Omit<Scenario, 'analysis' | 'waning'> {
  const { unit } = axisOf(plan);
  return {
    cycle: USUAL_CYCLES[unit],
    horizonYears: horizonOf(plan),
    // Where treatment lowers the outcome, waning raises it again.
    waningDirection: plan.direction === 'falls' ? 'up' : 'down',
  };
}

/** The side of a level that the form starts from: the one that treatment moves patients to. */
export function treatedSide({ direction }: CommonPlan): Side {
  return direction === 'falls' ? 'below' : 'above';
}

/** From treatment to the first cycle that reaches the horizon. */
export function cycleTimes({ cycle, horizonYears }: Scenario): number[] {
  return Array.from({ length: Math.ceil(horizonYears * CYCLES[cycle] - 1e-9) + 1 }, (_, k) => k / CYCLES[cycle]);
}

/** Whether a cycle lies past the plateau. One that meets it but for rounding does not. */
export function isAssumed(time: number, { plateauYears }: Pick<CommonPlan, 'plateauYears'>): boolean {
  return time > plateauYears * (1 + 1e-12);
}
