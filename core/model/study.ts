/** One patient's visits, in increasing time (years). */
export interface Trajectory {
  times: Float64Array;
  values: Float64Array;
  /** Of an external patient, where there are several external studies: the index of theirs. The first if absent. */
  externalStudy?: number;
  /** A value for each of the plan's covariates, in its order: a number, or the name of a category. */
  baseline?: (number | string)[];
}

/** An external study that is known only by its published means, in increasing time (years). */
export interface PublishedMeans {
  times: Float64Array;
  means: Float64Array;
  /** The number of patients behind each mean. */
  counts: Float64Array;
  /** Of the patients' values at each time. NaN where none was published. */
  sds: Float64Array;
}

export interface Studies<Patient extends Trajectory = Trajectory> {
  internal: Patient[];
  /** The patients of every external study. */
  external: Patient[];
}

/** The evidence beside the patients' visits. Plain data, with one external study and no covariates, have none of it. */
export interface MoreEvidence {
  /** The names of the external studies that have patients. Each has at least one. */
  externalNames?: string[];
  summaries?: (PublishedMeans & { name: string })[];
  /** The names of the values in each patient's `baseline`. */
  covariates?: string[];
}

export const STUDY_NAMES = ['internal', 'external'] as const;
export type StudyName = (typeof STUDY_NAMES)[number];

export { DAYS_PER_YEAR } from '../time-axis.ts';

export function countObservations(patients: readonly Trajectory[]): number {
  return patients.reduce((count, patient) => count + patient.times.length, 0);
}

/** The last visit of any of the patients; 0 when there are none. */
export function followUp(patients: readonly Trajectory[]): number {
  return patients.reduce((last, { times }) => Math.max(last, times[times.length - 1]), 0);
}

/** The values that the patients have from time `from` to time `to`, both included. */
export function valuesBetween(patients: readonly Trajectory[], from: number, to: number): number[] {
  const found: number[] = [];
  for (const { times, values } of patients) {
    for (let i = 0; i < times.length; i++) if (times[i] >= from && times[i] <= to) found.push(values[i]);
  }
  return found;
}
