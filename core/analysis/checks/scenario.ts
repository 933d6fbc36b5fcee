import * as z from 'zod';
import { DAYS_PER_YEAR } from '../../model/study.ts';
import { ANALYSIS_NAMES } from '../result.ts';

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

/** How a fitted curve is carried into an economic model. */
export const scenarioShape = {
  analysis: z.enum(ANALYSIS_NAMES).default('averaged'),
  cycle: z.enum(Object.keys(CYCLES) as Cycle[]).default('year'),
  horizonYears: z.number().min(0.1).max(110).default(30),
  waning: waningSchema.default({ kind: 'none' }),
};
export type Scenario = z.output<z.ZodObject<typeof scenarioShape>>;

/** From treatment to the first cycle that reaches the horizon. */
export function cycleTimes({ cycle, horizonYears }: Scenario): number[] {
  return Array.from({ length: Math.ceil(horizonYears * CYCLES[cycle] - 1e-9) + 1 }, (_, k) => k / CYCLES[cycle]);
}
