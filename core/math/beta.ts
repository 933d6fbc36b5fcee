import betaincinv from '@stdlib/math-base-special-betaincinv';
import gammaln from '@stdlib/math-base-special-gammaln';

/** log B(a, b) = log Γ(a) + log Γ(b) − log Γ(a + b). */
export function logBeta(a: number, b: number): number {
  return gammaln(a) + gammaln(b) - gammaln(a + b);
}

/** The x at which P(X ≤ x) = `probability`, for X ~ Beta(a, b): the inverse of the incomplete beta function. */
export function betaQuantile(probability: number, a: number, b: number): number {
  return betaincinv(probability, a, b);
}

/** The t that Student's distribution exceeds in size with probability `outside`. */
export function studentCritical(outside: number, freedom: number): number {
  const share = betaQuantile(outside, freedom / 2, 0.5);
  return Math.sqrt((freedom * (1 - share)) / share);
}
