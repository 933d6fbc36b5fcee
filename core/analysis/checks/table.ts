import { backtest } from './backtest.ts';
import { borrowing } from './borrowing.ts';
import { comparators } from './comparators.ts';
import { crossCheck } from './cross-check.ts';
import type { CheckDefinition, Checked } from './definition.ts';
import { checkAnswers, withoutAbsent } from './fields.ts';
import type { CheckName } from './names.ts';
import { otherModel } from './other-model.ts';
import { projection } from './projection.ts';
import { sensitivity } from './sensitivity.ts';
import { tippingPoint } from './tipping-point.ts';

export const CHECKS: Record<CheckName, CheckDefinition> = {
  sensitivity,
  'other-model': otherModel,
  backtest,
  borrowing,
  'tipping-point': tippingPoint,
  comparators,
  projection,
  'cross-check': crossCheck,
};

/** The request that is stored: what the user gave, checked, over what the analysis supplies. */
export function settleRequest(name: CheckName, given: unknown, checked: Checked): object {
  const { fields, defaults } = CHECKS[name];
  const answers = withoutAbsent(checkAnswers(fields, given));
  return { ...defaults?.(checked, answers), ...answers };
}
