/** The sum of the products of `length` numbers of each array, from the given starts. */
export function dot(a: Float64Array, b: Float64Array, length: number, fromA = 0, fromB = 0): number {
  let sum = 0;
  for (let i = 0; i < length; i++) sum += a[fromA + i] * b[fromB + i];
  return sum;
}

/** Adds `factor` times the numbers of `source` that start at `from` to every number of `sums`. */
export function addMultiple(sums: Float64Array, source: Float64Array, factor: number, from = 0): void {
  for (let i = 0; i < sums.length; i++) sums[i] += factor * source[from + i];
}
