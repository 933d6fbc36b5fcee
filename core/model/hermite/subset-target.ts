import type { RandomStream } from '../../math/random.ts';

/** A cheap approximation to the log evidence of a subset that changes one candidate at a time. */
export interface Screen {
  reset(members: readonly number[]): void;
  /** `sign` is 1 to add the candidate and −1 to remove it. */
  change(candidate: number, sign: number): void;
  logEvidence(): number;
}

/** What the sampler needs of a model: how well a subset predicts the internal data. */
export interface SubsetTarget {
  candidates: number;
  inclusionPrior: number;
  logEvidence(members: readonly number[]): number;
  /** A screen that is at its best for subsets like these. A poor one slows the sampler, and cannot bias it. */
  screenAround(subsets: readonly (readonly number[])[], random: RandomStream): Screen;
}
