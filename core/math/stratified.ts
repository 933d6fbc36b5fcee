import { normalQuantile } from './normal.ts';
import type { RandomStream } from './random.ts';

/**
 * Shares `total` draws among categories by systematic sampling: evenly spaced points, from one random offset, are laid
 * along the running total of the probabilities. Each category gets its expected number, rounded up or down without bias.
 */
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

/** Of all equal steps round a circle, this spreads its points most evenly. */
export const GOLDEN_SHARE = (Math.sqrt(5) - 1) / 2;

/** Irrational steps that no sum of multiples brings back to a whole number. */
const STEPS = [GOLDEN_SHARE, ...[2, 3, 7, 13, 19, 29].map((prime) => Math.sqrt(prime) % 1)];

/**
 * Series of standard normals, in which every stretch of neighbours covers the distribution evenly: the quantiles of
 * equal steps round a circle, from a random start (a shifted Kronecker sequence). At any one position the series are
 * independent normals.
 */
export function spreadNormals(series: number, count: number, random: RandomStream): Float64Array[] {
  if (series > STEPS.length) throw new RangeError(`Only ${STEPS.length} series can be spread.`);
  return STEPS.slice(0, series).map((step) => {
    const start = random.uniform();
    const values = new Float64Array(count);
    for (let i = 0; i < count; i++) values[i] = normalQuantile((start + i * step) % 1 || Number.EPSILON);
    return values;
  });
}
