import type { RandomStream } from '../math/random.ts';
import { summarise, type Summary } from '../math/summary.ts';
import type { Draws } from './draws.ts';
import type { StudyName, Traits, Trajectory } from './study.ts';
import type { Transform } from './transforms.ts';

/** A patient whose values are still to come. */
export type Planned = Omit<Trajectory, 'values'>;

/** What one draw says of patients, on the fitted scale. */
export interface World {
  /** For one who is like `patient` in their study and covariates; or else of the first study, and the trial's average. */
  meanAt(study: StudyName, time: number, patient?: Traits): number;
  /** The values of new patients who are like these and have the same visits, end to end. */
  simulate(study: StudyName, patients: readonly Planned[], random: RandomStream): Float64Array;
}

/** All that is known of a fit by whatever follows it. Each array has one number for each draw, and must not be changed. */
export interface Posterior {
  count: number;
  /** From this time on nothing changes. */
  plateauYears: number;
  /** The centre and the scatter are on its modelled scale: under the log transform, they are those of log values. */
  transform: Transform;
  /** The centre of the trial patients' values at a time. It may be written into `room`, in place of a new array. */
  centreAt(time: number, room?: Float64Array): Float64Array;
  /** The standard deviation of one trial patient's measured value about that centre. */
  scatterAt(time: number, room?: Float64Array): Float64Array;
  /** By the names that the model's definition labels, on the modelled scale. NaN where a draw has no such value. */
  parameters(): Draws;
  worldOf(draw: number): World;
}

/** The arithmetic mean of the trial patients' values, in the outcome's own unit. */
export function meanAt(posterior: Posterior, time: number): Float64Array {
  return posterior.transform.meansOf(posterior.centreAt(time), () => posterior.scatterAt(time));
}

/** A mean this far above the median, as a share of the interval's width, is ruled by a few far draws. */
const TELLING_SKEW = 0.25;

/** Summarises draws in the outcome's own unit. On the log scale a few draws can be vast, and the summary then says so. */
export function summariseOutcome(values: Float64Array, { isRatio }: Transform): Summary {
  const summary = summarise(values);
  const { mean, median, lower, upper } = summary;
  const isSkewed = isRatio && mean - median > TELLING_SKEW * (upper - lower) + 1e-9 * median;
  return isSkewed ? { ...summary, isSkewed } : summary;
}

export function summariseMeanAt(posterior: Posterior, time: number): Summary {
  return summariseOutcome(meanAt(posterior, time), posterior.transform);
}

/** Like `meanAt`, but each answer overwrites the last. New arrays for every time would keep the garbage collector busy. */
export function passingMeans(posterior: Posterior): (time: number) => Float64Array {
  const [centres, sds, means] = [1, 2, 3].map(() => new Float64Array(posterior.count));
  return (time) =>
    posterior.transform.meansOf(posterior.centreAt(time, centres), () => posterior.scatterAt(time, sds), means);
}
