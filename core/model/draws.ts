import type { Curve } from './hermite/curve.ts';
import type { Scale } from './scale.ts';

/**
 * Joint posterior draws on the fitted scale, one array a parameter: the curve's coefficients by name, then
 * `turningPoint`, `logRho`, `sigmaInternal`, `sigmaExternal` (0 where nobody is borrowed) and `borrowed` (a count).
 */
export type Draws = Record<string, Float64Array>;

export function emptyDraws(curve: Curve, count: number): Draws {
  const names = [...curve.coefficients, 'turningPoint', 'logRho', 'sigmaInternal', 'sigmaExternal', 'borrowed'];
  return Object.fromEntries(names.map((name) => [name, new Float64Array(count)]));
}

export function countDraws(draws: Draws): number {
  return draws.turningPoint.length;
}

function reordered(values: Float64Array, order: Int32Array): Float64Array {
  const moved = new Float64Array(order.length);
  for (let i = 0; i < order.length; i++) moved[i] = values[order[i]];
  return moved;
}

/** Joins the parts end to end. If `order` is given, it picks the draws to keep, and their order. */
export function joinDraws(parts: readonly Draws[], order?: Int32Array): Draws {
  const total = parts.reduce((sum, part) => sum + countDraws(part), 0);
  const joinColumn = (name: string): Float64Array => {
    if (order && parts.length === 1) return reordered(parts[0][name], order);
    const joined = new Float64Array(total);
    let next = 0;
    for (const { [name]: column } of parts) {
      joined.set(column, next);
      next += column.length;
    }
    return order ? reordered(joined, order) : joined;
  };
  return Object.fromEntries(Object.keys(parts[0]).map((name) => [name, joinColumn(name)]));
}

/** Returns a function that gives the mean curve at a time, for every draw, on the given scale. */
export function trendOf(curve: Curve, draws: Draws, { centre, spread }: Scale): (time: number) => Float64Array {
  // Draws from a grid share few turning points, so the basis is computed once for each.
  const slotOf = new Map<number, number>();
  const slots = new Int32Array(countDraws(draws));
  draws.turningPoint.forEach((turningPoint, draw) => {
    if (!slotOf.has(turningPoint)) slotOf.set(turningPoint, slotOf.size);
    slots[draw] = slotOf.get(turningPoint) as number;
  });
  const row = new Float64Array(curve.coefficients.length);
  const weights = curve.coefficients.map(() => new Float64Array(slotOf.size));
  return (time) => {
    for (const [turningPoint, slot] of slotOf) {
      curve.basis(time, turningPoint, row);
      for (let j = 0; j < row.length; j++) weights[j][slot] = spread * row[j];
    }
    const values = new Float64Array(slots.length).fill(centre);
    curve.coefficients.forEach((name, j) => {
      if (weights[j].some((weight) => weight !== 0)) addWeighted(values, draws[name], weights[j], slots);
    });
    return values;
  };
}

function addWeighted(sums: Float64Array, values: Float64Array, weights: Float64Array, slots: Int32Array): void {
  for (let i = 0; i < sums.length; i++) sums[i] += weights[slots[i]] * values[i];
}
