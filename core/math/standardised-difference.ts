import { square } from './elementary.ts';
import { mean, standardDeviation } from './summary.ts';

export interface Spread {
  mean: number;
  sd: number;
}

/** The SD of one value is taken as 0. */
export function spreadOf(values: ArrayLike<number>): Spread {
  return { mean: mean(values), sd: values.length > 1 ? standardDeviation(values) : 0 };
}

/** Of the 0s and 1s that have this share of 1s. */
export function spreadOfShare(share: number): Spread {
  return { mean: share, sd: Math.sqrt(share * (1 - share)) };
}

/** The difference of two means, over the root of the mean of their variances. Infinite if they differ and neither varies. */
export function standardisedDifference(group: Spread, reference: Spread): number {
  const difference = group.mean - reference.mean;
  return difference === 0 ? 0 : difference / Math.sqrt((square(group.sd) + square(reference.sd)) / 2);
}
