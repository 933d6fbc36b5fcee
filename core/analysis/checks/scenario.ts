import * as z from 'zod';
import { DAYS_PER_YEAR } from '../../model/study.ts';
import { ANALYSIS_LABELS } from '../result.ts';
import { choiceField, type AnswersTo, type Fields } from './fields.ts';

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

const waningSchema = z.discriminatedUnion('kind', [
  z.strictObject({ kind: z.literal('none') }),
  z.strictObject({ kind: z.literal('percent'), percentPerYear: z.number().gt(0).max(100) }),
  z.strictObject({ kind: z.literal('floor'), floor: z.number(), byYear: z.number().gt(0).max(200) }),
]);
export type Waning = z.infer<typeof waningSchema>;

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
  cycle: choiceField('cycle', 'Cycle length', CYCLE_LABELS, 'year'),
  horizonYears: { kind: 'time', flag: 'horizon', label: 'Horizon', schema: z.number().min(0.1).max(110).default(30) },
  waning: {
    kind: 'waning',
    flag: 'waning',
    label: 'Waning after the plateau',
    schema: waningSchema.default({ kind: 'none' }),
  },
} satisfies Fields;
export type Scenario = AnswersTo<typeof SCENARIO_FIELDS>;

/** From treatment to the first cycle that reaches the horizon. */
export function cycleTimes({ cycle, horizonYears }: Scenario): number[] {
  return Array.from({ length: Math.ceil(horizonYears * CYCLES[cycle] - 1e-9) + 1 }, (_, k) => k / CYCLES[cycle]);
}
