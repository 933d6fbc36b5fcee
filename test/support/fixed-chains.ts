import { RandomStream } from '../../core/math/random.ts';

function chainsOf(count, length, phi, shape = (x) => x) {
  const random = new RandomStream(1, `fixed chains ${count} ${length}`);
  return Array.from({ length: count }, (_, chain) => {
    let state = 0;
    return Float64Array.from({ length }, () =>
      Number(shape((state = phi * state + random.normal()), chain).toFixed(5)),
    );
  });
}

export const FIXED_CHAINS = {
  sticky: chainsOf(4, 500, 0.8),
  antithetic: chainsOf(2, 301, -0.6),
  apart: chainsOf(4, 200, 0.3, (x, chain) => x + 0.8 * chain),
  unequalSpread: chainsOf(3, 250, 0.1, (x, chain) => x * (1 + 2 * chain)),
  heavyTailed: chainsOf(1, 1000, 0.5, (x) => Math.exp(1.5 * x)),
  tied: chainsOf(4, 100, 0.5, Math.round),
};
