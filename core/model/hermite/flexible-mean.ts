import { square } from '../../math/elementary.ts';
import type { Trajectory } from '../study.ts';
import type { Curve } from './curve.ts';

const KNOTS = 7;

/** Knots that are closer together early on. Each is at a real visit, so that every one is pinned down by data. */
export function flexibleKnots(patients: readonly Trajectory[]): number[] {
  const times = [...new Set(patients.flatMap((patient) => [...patient.times]))].sort((a, b) => a - b);
  const first = times[0];
  const last = times[times.length - 1];
  if (times.length <= KNOTS) return times;
  const knots = [first];
  for (let k = 1; k < KNOTS; k++) {
    const wanted = first + (last - first) * square(k / (KNOTS - 1));
    const later = times.filter((time) => time > knots[knots.length - 1]);
    if (later.length === 0) break;
    knots.push(later.reduce((best, time) => (Math.abs(time - wanted) < Math.abs(best - wanted) ? time : best)));
  }
  return knots;
}

/** A mean that is straight between the knots. Each coefficient is its height at one knot, and there is no α. */
export function piecewiseLinear(knots: readonly number[]): Pick<Curve, 'coefficients' | 'basis'> {
  return {
    coefficients: knots.map(String),
    basis(time: number, _: number, row: Float64Array): void {
      const right = knots.findIndex((knot) => knot >= time);
      row.fill(0);
      row[right] = right === 0 ? 1 : (time - knots[right - 1]) / (knots[right] - knots[right - 1]);
      if (right > 0) row[right - 1] = 1 - row[right];
    },
  };
}
