import type { RandomStream } from './random.ts';

/** Draws indices in proportion to weights, which need not add up to 1, by bisecting their running total. */
export function categorical(weights: ArrayLike<number>): (random: RandomStream) => number {
  let total = 0;
  const cumulative = Float64Array.from(weights, (weight) => (total += weight));
  return (random) => {
    const point = random.uniform() * total;
    let low = 0;
    for (let high = cumulative.length - 1; low < high;) {
      const middle = (low + high) >> 1;
      if (cumulative[middle] < point) low = middle + 1;
      else high = middle;
    }
    return low;
  };
}
