import * as z from 'zod';
import { scenarioShape } from './scenario.ts';

const year = z.number().min(0).max(200);

/** What each check can be asked. A year that is left out is the last whole year before the plateau. */
export const CHECK_REQUESTS = {
  'other-model': z.strictObject({}),
  backtest: z.strictObject({
    hideAfterYears: z.number().gt(0).max(200).optional(),
    /** Published means, typed in. */
    figures: z
      .array(z.strictObject({ year, value: z.number() }))
      .max(20)
      .default([]),
  }),
  sensitivity: z.strictObject({}),
  borrowing: z.strictObject({ year: year.optional() }),
  'tipping-point': z.strictObject({
    analysis: z.enum(['averaged', 'selected', 'pooled']).default('averaged'),
    /** The conclusion is that this statistic of the mean, in that year, is above the level. */
    statistic: z.enum(['lower', 'mean', 'upper']).default('lower'),
    year: year.optional(),
    level: z.number('give the level that the conclusion is about'),
  }),
  comparators: z.strictObject({
    weights: z.array(z.number().min(0).max(1)).min(1).max(12).default([0, 0.1, 0.25, 0.5, 0.75, 1]),
    /** The mixed model is a straight line on the log scale, and so leaves out the early rise. */
    fromYear: year.default(0.5),
  }),
  projection: z.strictObject({ ...scenarioShape, thresholds: z.array(z.number()).min(1).max(6).default([2, 5, 40]) }),
  'cross-check': z.strictObject({}),
};

export type CheckName = keyof typeof CHECK_REQUESTS;
export type CheckRequest<Name extends CheckName> = z.output<(typeof CHECK_REQUESTS)[Name]>;
export const CHECK_NAMES = Object.keys(CHECK_REQUESTS) as CheckName[];
