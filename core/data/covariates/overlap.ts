import { spreadOf, standardisedDifference } from '../../math/standardised-difference.ts';
import { sumOf } from '../../math/summary.ts';
import { message, type Message } from '../../messages/message.ts';
import { rangeOf } from '../guards/codes.ts';
import type { CovariateValue } from './find.ts';

/** Two normal distributions this many SDs apart have under a third in common, which is also the limit for categories. */
const FAR_APART = 2;
const LEAST_IN_COMMON = 1 / 3;

export function shareOf(category: CovariateValue, values: readonly CovariateValue[]): number {
  return values.filter((value) => value === category).length / values.length;
}

/** A warning, if so few of a study's patients are like the trial's that adjusting for the covariate is extrapolation. */
export function poorOverlap(
  covariate: string,
  study: string,
  trial: CovariateValue[],
  own: CovariateValue[],
): Message | undefined {
  if (typeof trial[0] === 'number') {
    const groups = [trial, own] as number[][];
    const ranges = groups.map(rangeOf);
    const areDisjoint = own.length > 1 && (ranges[0][1] < ranges[1][0] || ranges[1][1] < ranges[0][0]);
    const distance = Math.abs(standardisedDifference(spreadOf(groups[1]), spreadOf(groups[0])));
    return areDisjoint || distance > FAR_APART ? message('poor-overlap', { covariate, study, ranges }) : undefined;
  }
  const categories = [trial, own].map((values) => [...new Set(values)].map(String).sort());
  const common = sumOf(categories[0].map((category) => Math.min(shareOf(category, trial), shareOf(category, own))));
  return common < LEAST_IN_COMMON ? message('poor-overlap', { covariate, study, categories }) : undefined;
}
