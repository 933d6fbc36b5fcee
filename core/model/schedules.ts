import { countObservations, type Trajectory } from './study.ts';

/**
 * Patients who share their visit times. Their statistics are those of their average, times their number, plus their
 * scatter about it. The scatter does not depend on the curve, so a trial with nominal visits costs as one patient.
 */
export interface Schedule extends Trajectory {
  patients: number;
  /** Each patient's values less the average, one after another; padded with zeros to an even number of patients. */
  deviations: Float64Array;
}

function scheduleOf(patients: readonly Trajectory[]): Schedule {
  const { times } = patients[0];
  const count = patients.length;
  const average = times.map((_, i) => patients.reduce((sum, { values }) => sum + values[i], 0) / count);
  const deviations = new Float64Array(count > 1 ? times.length * (count + (count % 2)) : 0);
  if (count > 1) {
    patients.forEach(({ values }, k) => values.forEach((y, i) => (deviations[k * times.length + i] = y - average[i])));
  }
  return { times, values: average, patients: count, deviations };
}

export function groupBySchedule(patients: readonly Trajectory[]): Schedule[] {
  return [...Map.groupBy(patients, ({ times }) => (patients.length > 1 ? times.join() : '')).values()].map(scheduleOf);
}

/** Years since each patient's previous visit, end to end; infinite at a first visit. */
export function gapsOf(patients: readonly Trajectory[]): Float64Array {
  const gaps = new Float64Array(countObservations(patients));
  let next = 0;
  for (const { times } of patients) {
    for (let i = 0; i < times.length; i++) gaps[next++] = i === 0 ? Infinity : times[i] - times[i - 1];
  }
  return gaps;
}
