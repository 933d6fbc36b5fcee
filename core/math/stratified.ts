import { normalQuantile } from './normal.ts';
import type { RandomStream } from './random.ts';

/** Shares `total` draws among categories: each gets its expected number, rounded up or down at random without bias. */
export function allocateDraws(probabilities: ArrayLike<number>, total: number, random: RandomStream): Int32Array {
  const counts = new Int32Array(probabilities.length);
  const offset = random.uniform();
  let cumulative = 0;
  let given = 0;
  let largest = 0;
  for (let i = 0; i < counts.length; i++) {
    cumulative += probabilities[i];
    counts[i] = Math.min(total, Math.floor(cumulative * total + offset)) - given;
    given += counts[i];
    if (counts[i] > counts[largest]) largest = i;
  }
  counts[largest] += total - given;
  return counts;
}

/** One standard normal from each of `count` equally likely slices, in random order. */
export function stratifiedNormals(count: number, random: RandomStream): Float64Array {
  const slices = random.permutation(count);
  const values = new Float64Array(count);
  for (let i = 0; i < count; i++) {
    values[i] = normalQuantile(Math.min((slices[i] + random.uniform()) / count, 1 - Number.EPSILON));
  }
  return values;
}
