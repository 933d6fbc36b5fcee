import * as z from 'zod';
import { checkAnswers, type AnswersTo, type Fields } from '../../analysis/checks/fields.ts';
import { SCENARIO_FIELDS } from '../../analysis/checks/scenario.ts';
import { DRAW_FIELDS } from '../export-options.ts';

const { analysis: _analysis, ...CYCLE_FIELDS } = SCENARIO_FIELDS;

/** Each scenario gives the analysis that the dossier prints, so none is chosen here. */
export const ECONOMIC_FIELDS = {
  thresholds: {
    kind: 'numbers',
    flag: 'thresholds',
    label: 'Levels between the health states',
    schema: z.array(z.number()).min(1).max(11).optional(),
  },
  ...CYCLE_FIELDS,
  draws: DRAW_FIELDS.draws,
} satisfies Fields;

export type EconomicOptions = AnswersTo<typeof ECONOMIC_FIELDS> & {
  /** From the lowest state to the highest. */
  stateNames?: string[];
  /** Sections of the appendix. Every figure here is an estimate, so any of them marks the whole workbook. */
  confidential?: string[];
};

export function economicOptionsOf(given: unknown, stateNames?: string[], confidential?: string[]): EconomicOptions {
  return { ...checkAnswers(ECONOMIC_FIELDS, given), stateNames, confidential };
}
