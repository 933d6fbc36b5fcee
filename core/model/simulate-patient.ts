import type { RandomStream } from '../math/random.ts';

/** One patient's errors at the given times, with standard deviation `sigma` and correlation exp(−gap/ρ). */
export function drawErrors(times: ArrayLike<number>, sigma: number, rho: number, random: RandomStream): Float64Array {
  const errors = new Float64Array(times.length);
  let state = 0;
  for (let i = 0; i < times.length; i++) {
    const phi = i === 0 ? 0 : Math.exp((times[i - 1] - times[i]) / rho);
    state = phi * state + Math.sqrt(1 - phi * phi) * random.normal();
    errors[i] = sigma * state;
  }
  return errors;
}
