import type { RandomStream } from '../math/random.ts';
import type { Draws } from './draws.ts';
import type { StudyName } from './study.ts';

/** What one draw says of patients, on the fitted scale. A simulated value is the mean plus an error. */
export interface World {
  meanAt(study: StudyName, time: number): number;
  /** One new patient's errors at these visits. */
  drawErrors(study: StudyName, times: ArrayLike<number>, random: RandomStream): Float64Array;
}

/** All that is known of a fit by whatever follows it. Each array has one number for each draw, and must not be changed. */
export interface Posterior {
  count: number;
  /** From this time on nothing changes. */
  plateauYears: number;
  /** The centre of the trial patients' values at a time. */
  centreAt(time: number): Float64Array;
  /** The standard deviation of one trial patient's measured value about that centre. */
  scatterAt(time: number): Float64Array;
  /** By the names that the model's definition labels, in the outcome's unit. NaN where a draw has no such value. */
  parameters(): Draws;
  worldOf(draw: number): World;
}

/** The mean outcome of the trial's patients. */
export function meanAt(posterior: Posterior, time: number): Float64Array {
  return posterior.centreAt(time);
}
