import { countDraws, type Draws } from '../draws.ts';
import type { Scale } from '../scale.ts';
import type { Curve } from './curve.ts';

/** The columns of this curve's draws, on the fitted scale. `sigmaExternal` is 0 where nobody is borrowed from. */
export function emptyDraws(curve: Curve, count: number): Draws {
  const names = [...curve.coefficients, 'turningPoint', 'logRho', 'sigmaInternal', 'sigmaExternal', 'borrowed'];
  return Object.fromEntries(names.map((name) => [name, new Float64Array(count)]));
}

/** Returns a function that gives the mean curve at a time, for every draw, on the given scale. */
export function trendOf(curve: Curve, draws: Draws, scale: Scale): (time: number) => Float64Array {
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
      for (let j = 0; j < row.length; j++) weights[j][slot] = scale.change(row[j]);
    }
    const values = new Float64Array(slots.length).fill(scale.level(0));
    curve.coefficients.forEach((name, j) => {
      if (weights[j].some((weight) => weight !== 0)) addWeighted(values, draws[name], weights[j], slots);
    });
    return values;
  };
}

function addWeighted(sums: Float64Array, values: Float64Array, weights: Float64Array, slots: Int32Array): void {
  for (let i = 0; i < sums.length; i++) sums[i] += weights[slots[i]] * values[i];
}
