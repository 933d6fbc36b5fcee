import erfc from '@stdlib/math-base-special-erfc';
import erfcinv from '@stdlib/math-base-special-erfcinv';
import { exp, log, log1p } from './elementary.ts';

export const LOG_TWO_PI = log(2 * Math.PI);

/** Below this, erfc nears underflow, and the asymptotic series is right to rounding error. */
const FAR_TAIL = -35;

/** log φ(z), for the standard normal. */
export function logNormalDensity(z: number): number {
  return -0.5 * (z * z + LOG_TWO_PI);
}

/** Φ(z) = P(Z < z). */
export function normalCdf(z: number): number {
  return 0.5 * erfc(-z * Math.SQRT1_2);
}

/** log Φ(z). Far below zero it takes the asymptotic series Φ(z) = φ(z)/|z| · (1 − 1/z² + 3/z⁴ − 15/z⁶ + …). */
export function logNormalCdf(z: number): number {
  if (z > 8.3) return 0;
  if (z > FAR_TAIL) return log(normalCdf(z));
  const w = 1 / (z * z);
  return logNormalDensity(z) - log(-z) + log1p(-w * (1 - 3 * w * (1 - 5 * w * (1 - 7 * w * (1 - 9 * w)))));
}

/** φ(z)/Φ(z), the derivative of log Φ. */
export function inverseMillsRatio(z: number): number {
  // Far out, the two logarithms are huge and their difference loses its digits.
  return z < -1000 ? -z - 1 / z : exp(logNormalDensity(z) - logNormalCdf(z));
}

/** The z at which Φ(z) = `probability`. */
export function normalQuantile(probability: number): number {
  return -Math.SQRT2 * erfcinv(2 * probability);
}
