import type { RandomStream } from '../math/random.ts';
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

/** What a fit says of the trial's course. Each array has one number for each draw, and must not be changed. */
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

/** The arithmetic mean of the model's normal curve, with no limits. What is reported comes from a `Forecaster`. */
export function curveMeanAt(posterior: Posterior, time: number): Float64Array {
  return posterior.transform.meansOf(posterior.centreAt(time), () => posterior.scatterAt(time));
}
