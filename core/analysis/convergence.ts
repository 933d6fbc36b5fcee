import type { Diagnosis, TrendError } from './result.ts';

/** The limits that Vehtari and others (2021) advise. */
export const HIGHEST_RHAT = 1.01;
export const LOWEST_ESS = 400;

export function leastEss({ essBulk, essTail }: Diagnosis): number {
  return Math.min(essBulk ?? Infinity, essTail ?? Infinity);
}

export function hasConverged(diagnosis: Diagnosis): boolean {
  return (diagnosis.rhat ?? 1) <= HIGHEST_RHAT && leastEss(diagnosis) >= LOWEST_ESS;
}

export function inflated({ year, mean, lower, median, upper }: TrendError, factor: number): TrendError {
  return { year, mean: factor * mean, lower: factor * lower, median: factor * median, upper: factor * upper };
}
