// One function for each way in which AssemblyScript would differ from TypeScript, if it were not rewritten.
export interface Range {
  from: number;
  to?: number;
}

export interface Totals {
  sum: number;
  halves: Float64Array;
  isEmpty: boolean;
}

let calls = 0;

export function divided(a: int, b: int): number {
  const third = 1 / 3;
  return a / b + third + ((a / b) | 0);
}

export function widthOf(range: Range): number {
  const { from: start } = range;
  return (range.to ?? 10) - start;
}

export function totalsOf(values: readonly int[]): Totals {
  const halves = new Float64Array(values.length);
  let sum = 0;
  let next: int = 0;
  for (const value of values) sum += halves[next++] = value / 2;
  return { sum, halves, isEmpty: next === 0 };
}

export function halvingsOf(value: number): int {
  for (let count = 0; ; count++) if (value / (1 << count) < 1) return count;
}

/** How often it has been called. It makes an array of this length each time. */
export function counted(length: int): number {
  if (length < 0) throw new RangeError(`No array has ${length} numbers.`);
  calls += new Float64Array(length).length > 0 ? 1 : 0;
  return calls;
}
