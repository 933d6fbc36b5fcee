import { categorical } from '../../math/categorical.ts';
import type { RandomStream } from '../../math/random.ts';
import { sampleSubsets, subsetsOf } from '../hermite/subset-sampler.ts';
import type { Screen } from '../hermite/subset-target.ts';
import { inclusionAmong, membersOf, selectSubsets } from '../selection.ts';
import type { ConjugateModel } from './models.ts';

/** With more external units than this, the subsets are sampled. */
const MOST_LISTED = 12;
/** A walk redraws nearly every unit, so these are close to independent. */
const SUBSET_DRAWS = 200;
const BURN_IN = 20;

/** The statistics of some units together, added to those of `start` if it is given. */
export function sumOfUnits(
  units: readonly Float64Array[],
  members: Iterable<number>,
  start?: Float64Array,
): Float64Array {
  const sum = start?.slice() ?? new Float64Array(units[0].length);
  for (const member of members) for (let k = 0; k < sum.length; k++) sum[k] += units[member][k];
  return sum;
}

/** The evidence is cheap enough to be its own screen. */
function runningEvidence(model: ConjugateModel, internal: Float64Array, external: readonly Float64Array[]): Screen {
  let alone = internal;
  let joint = internal;
  return {
    reset(members) {
      alone = sumOfUnits(external, members);
      joint = sumOfUnits(external, members, internal);
    },
    change(candidate, sign) {
      for (let k = 0; k < alone.length; k++) {
        alone[k] += sign * external[candidate][k];
        joint[k] += sign * external[candidate][k];
      }
    },
    logEvidence: () => model.logMarginal(joint) - model.logMarginal(alone),
  };
}

/** BASE's first step under a uniform prior on the subsets, by the same listing and the same sampler as for trajectories. */
export function selectUnits(
  model: ConjugateModel,
  internal: Float64Array,
  external: readonly Float64Array[],
  random: RandomStream,
): { inclusion: number[]; drawn: number[][] } {
  const candidates = external.length;
  const logEvidence = (members: readonly number[]): number =>
    model.logMarginal(sumOfUnits(external, members, internal)) - model.logMarginal(sumOfUnits(external, members));
  if (candidates <= MOST_LISTED) {
    const { inclusion, probabilities } = selectSubsets(candidates, 0.5, (mask) => logEvidence(membersOf(mask)));
    const drawMask = categorical(probabilities);
    return { inclusion, drawn: Array.from({ length: SUBSET_DRAWS }, () => membersOf(drawMask(random))) };
  }
  const screen = runningEvidence(model, internal, external);
  const target = { candidates, inclusionPrior: 0.5, logEvidence, screenAround: () => screen };
  const drawn = subsetsOf(
    sampleSubsets(target, { burnIn: BURN_IN, iterations: SUBSET_DRAWS, startShare: 0.5 }, random),
  );
  return { inclusion: inclusionAmong(drawn, candidates), drawn };
}
