import type { RandomStream } from '../math/random.ts';
import { summarise, type Summary } from '../math/summary.ts';
import type { Draws } from './draws.ts';
import type { StudyName, Traits } from './study.ts';
import type { Transform } from './transforms.ts';

/** What one draw says of patients, on the fitted scale. A simulated value is the mean plus an error. */
export interface World {
  /** For one who is like `patient` in their study and covariates; or else of the first study, and the trial's average. */
  meanAt(study: StudyName, time: number, patient?: Traits): number;
  /** One new patient's errors at these visits. */
  drawErrors(study: StudyName, times: ArrayLike<number>, random: RandomStream): Float64Array;
}

/** All that is known of a fit by whatever follows it. Each array has one number for each draw, and must not be changed. */
export interface Posterior {
  count: number;
  /** From this time on nothing changes. */
  plateauYears: number;
  /** The centre and the scatter are on its modelled scale: under the log transform, they are those of log values. */
  transform: Transform;
  /** The centre of the trial patients' values at a time. */
  centreAt(time: number): Float64Array;
  /** The standard deviation of one trial patient's measured value about that centre. */
  scatterAt(time: number): Float64Array;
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
