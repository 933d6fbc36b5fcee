import { backtest } from './backtest.ts';
import { borrowing } from './borrowing.ts';
import { comparators } from './comparators.ts';
import { projection } from './projection.ts';
import { tippingPoint } from './tipping-point.ts';

/** The kinds of run that check an analysis. Sensitivity analyses and the cross-check are analyses themselves. */
export const CHECK_COMPUTATIONS = { backtest, borrowing, 'tipping-point': tippingPoint, comparators, projection };
