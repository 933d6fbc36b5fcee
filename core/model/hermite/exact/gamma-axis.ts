import { exp, log } from '../../../math/elementary.ts';
import { LOG_TWO_PI } from '../../../math/normal.ts';

/** A log integrand over s = log τ, which is near shape·s − rate·exp(s). */
export type LogIntegrand = (s: number) => number;

/** Below this shape the integrand is too flat or lopsided for anything but trapezoids. */
export const SMALL_SHAPE = 6;

/** Trapezoids stop this many log units below the top. */
const TRAPEZOID_DEPTH = 9;
const MOST_TRAPEZOIDS = 5000;

/** log ∫ exp(shape·x − rate·(eˣ − 1)) dx = log Γ(shape) − shape·log(rate) + rate, with Stirling's series for log Γ. */
export function logGammaIntegral(shape: number, rate: number): number {
  return shape * log(shape / rate) + rate - shape + 0.5 * (LOG_TWO_PI - log(shape)) + 1 / (12 * shape);
}

/**
 * The log integral of the gamma shape that passes through three points of the integrand. They lie √3 standard
 * deviations apart, as in the three-point Gauss–Hermite rule, which cancels the leading error.
 * NaN when the fit is not the expected one, and so cannot be trusted.
 */
export function integrateByGammaFit(logIntegrand: LogIntegrand, centre: number, expectedShape: number): number {
  const step = Math.sqrt(3 / expectedShape);
  const middle = logIntegrand(centre);
  const above = logIntegrand(centre + step) - middle;
  const below = logIntegrand(centre - step) - middle;
  const growth = exp(step);
  const rate = -(above + below) / (growth + 1 / growth - 2);
  const shape = (above - below + rate * (growth - 1 / growth)) / (2 * step);
  const isExpected = Math.abs(shape / expectedShape - 1) < Math.min(0.3, 0.008 * expectedShape);
  const isCentred = (shape - rate) * (shape - rate) < shape;
  return isExpected && isCentred ? middle + logGammaIntegral(shape, rate) : NaN;
}

/** The log integral by trapezoids outwards from `centre`, over at least `from` … `to`, until the rest is negligible. */
export function integrateByTrapezoids(
  logIntegrand: LogIntegrand,
  centre: number,
  step: number,
  from: number,
  to: number,
): number {
  let top = logIntegrand(centre);
  let sum = 1;
  for (let direction = -1; direction <= 1; direction += 2) {
    for (let k = 1; k < MOST_TRAPEZOIDS; k++) {
      const s = centre + direction * k * step;
      const value = logIntegrand(s);
      if (value > top) {
        sum = sum * exp(top - value) + 1;
        top = value;
      } else {
        sum += exp(value - top);
        if (!(value > top - TRAPEZOID_DEPTH) && (s < from || s > to)) break;
      }
    }
  }
  return top + log(sum * step);
}
