import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64';
import { xoroshiro128plusFromState } from 'pure-rand/generator/xoroshiro128plus';
import type { RandomGenerator } from 'pure-rand/types/RandomGenerator';
import { log, pow } from './elementary.ts';

export const RANDOM_GENERATOR = 'xoroshiro128+';

/** Spreads a name over the generator's 128 bits, so that neighbouring seeds give unrelated streams. */
function stateOf(name: string): number[] {
  const state = [0x243f6a88, 0x85a308d3 | 0, 0x13198a2e, 0x03707344];
  for (let i = 0; i < name.length + 4; i++) {
    for (let word = 0; word < 4; word++) {
      let mixed = state[word] + state[(word + 3) % 4] + (name.charCodeAt(i) || 0);
      mixed = Math.imul(mixed ^ (mixed >>> 16), 0x85ebca6b);
      mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
      state[word] = mixed ^ (mixed >>> 16);
    }
  }
  return state;
}

/** Random numbers fixed by a seed and a stream name. Each task names its own, so no result depends on task order. */
export class RandomStream {
  private readonly generator: RandomGenerator;
  private spareNormal = NaN;

  constructor(seed: number, stream: string) {
    this.generator = xoroshiro128plusFromState(stateOf(`${seed}/${stream}`));
  }

  /** Uniform on the open interval (0, 1). */
  uniform(): number {
    return uniformFloat64(this.generator) || pow(2, -54);
  }

  /** Uniform on 0 … count − 1. */
  integer(count: number): number {
    return Math.floor(this.uniform() * count);
  }

  /** A standard normal, by the polar method of Marsaglia and Bray (1964). It makes two, and one is kept for next time. */
  normal(): number {
    const spare = this.spareNormal;
    if (!Number.isNaN(spare)) {
      this.spareNormal = NaN;
      return spare;
    }
    for (;;) {
      const u = 2 * this.uniform() - 1;
      const v = 2 * this.uniform() - 1;
      const squaredRadius = u * u + v * v;
      if (squaredRadius >= 1 || squaredRadius === 0) continue;
      const scale = Math.sqrt((-2 * log(squaredRadius)) / squaredRadius);
      this.spareNormal = v * scale;
      return u * scale;
    }
  }

  /** Gamma with rate 1, by the rejection method of Marsaglia and Tsang (2000), whose letters d, c and v these are. */
  gamma(shape: number): number {
    if (shape < 1) return this.gamma(shape + 1) * pow(this.uniform(), 1 / shape);
    const d = shape - 1 / 3;
    const c = 1 / Math.sqrt(9 * d);
    for (;;) {
      const z = this.normal();
      const root = 1 + c * z;
      if (root <= 0) continue;
      const v = root * root * root;
      const u = this.uniform();
      if (u < 1 - 0.0331 * z * z * z * z || log(u) < 0.5 * z * z + d * (1 - v + log(v))) return d * v;
    }
  }

  /** 0 … count − 1 in random order, by the Fisher–Yates shuffle. */
  permutation(count: number): Int32Array {
    const order = new Int32Array(count);
    for (let i = 0; i < count; i++) {
      const j = this.integer(i + 1);
      order[i] = order[j];
      order[j] = i;
    }
    return order;
  }
}
