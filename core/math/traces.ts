import { ranksOf, type Chains } from './diagnostics.ts';

/** What a trace plot and a rank plot need of the first few chains. */
export interface Trace {
  /** One draw in this many is in `values`. */
  every: number;
  values: number[][];
  /** For each chain, the share of its draws in each of equal bins of rank among all the chains' draws. */
  rankShares: number[][];
}

/** As many as the palette can tell apart. */
const MOST_CHAINS = 8;
const MOST_POINTS = 125;
const RANK_BINS = 20;

export function traceOf(chains: Chains): Trace {
  const { length } = chains[0];
  const every = Math.ceil(length / MOST_POINTS);
  const thinned = (chain: Float64Array): number[] =>
    [...chain.filter((_, i) => i % every === 0)].map((value) => Number(value.toPrecision(6)));
  const sharesOf = (ranks: Float64Array): number[] => {
    const counts = new Array<number>(RANK_BINS).fill(0);
    for (const rank of ranks) counts[Math.floor((RANK_BINS * (rank - 0.5)) / (chains.length * length))]++;
    return counts.map((count) => count / length);
  };
  return {
    every,
    values: chains.slice(0, MOST_CHAINS).map(thinned),
    rankShares: ranksOf(chains).slice(0, MOST_CHAINS).map(sharesOf),
  };
}
