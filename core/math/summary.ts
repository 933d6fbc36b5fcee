import { orderStatistics } from './order-statistics.ts';

/** The bounds are the 2.5% and 97.5% points. */
export interface Summary {
  mean: number;
  sd: number;
  lower: number;
  median: number;
  upper: number;
  /** Set where a few far draws rule the mean and the SD, so that the median is the figure to quote. */
  isSkewed?: true;
}

/** The one figure that stands for a summary. */
export function estimateOf({ mean, median, isSkewed }: Summary): number {
  return isSkewed ? median : mean;
}

function asFloats(values: ArrayLike<number>): Float64Array {
  return values instanceof Float64Array ? values : new Float64Array(values);
}

export function sumOf(values: ArrayLike<number>): number {
  const floats = asFloats(values);
  let sum = 0;
  for (let i = 0; i < floats.length; i++) sum += floats[i];
  return sum;
}

function deviationAbout(values: Float64Array, centre: number): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += (values[i] - centre) * (values[i] - centre);
  return Math.sqrt(sum / (values.length - 1));
}

export function mean(values: ArrayLike<number>): number {
  return sumOf(values) / values.length;
}

/** The sample standard deviation, with n − 1. */
export function standardDeviation(values: ArrayLike<number>): number {
  return deviationAbout(asFloats(values), mean(values));
}

/** Quantiles as R's default and Excel's PERCENTILE.INC define them: type 7 of Hyndman and Fan (1996). */
export function quantiles(values: ArrayLike<number>, probabilities: readonly number[]): number[] {
  const valueAt = orderStatistics(asFloats(values));
  return probabilities.map((probability) => {
    const position = probability * (values.length - 1);
    const below = valueAt(Math.floor(position));
    return below + (position % 1) * (valueAt(Math.ceil(position)) - below);
  });
}

/** Quantiles of draws that lie on a grid: each grid value stands at the middle of its ranks, with lines between. */
export function gridQuantiles(values: ArrayLike<number>, probabilities: readonly number[]): number[] {
  const sorted = new Float64Array(values).sort();
  const steps: { value: number; rank: number }[] = [];
  for (let first = 0, next = 1; next <= sorted.length; next++) {
    if (next < sorted.length && sorted[next] === sorted[first]) continue;
    steps.push({ value: sorted[first], rank: (first + next - 1) / 2 });
    first = next;
  }
  return probabilities.map((probability) => {
    const position = probability * (sorted.length - 1);
    const index = steps.findIndex((step) => step.rank >= position);
    if (index <= 0) return index === 0 ? sorted[0] : sorted[sorted.length - 1];
    const below = steps[index - 1];
    const above = steps[index];
    return below.value + ((position - below.rank) / (above.rank - below.rank)) * (above.value - below.value);
  });
}

export function summarise(values: ArrayLike<number>, quantilesOf: typeof quantiles = quantiles): Summary {
  const [lower, median, upper] = quantilesOf(values, [0.025, 0.5, 0.975]);
  const centre = mean(values);
  return { mean: centre, sd: deviationAbout(asFloats(values), centre), lower, median, upper };
}
