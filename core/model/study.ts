/** One patient's visits, in increasing time (years). */
export interface Trajectory {
  times: Float64Array;
  values: Float64Array;
}

export interface Studies<Patient extends Trajectory = Trajectory> {
  internal: Patient[];
  external: Patient[];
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
