import { scaleOf } from '../model/scale.ts';
import type { Trajectory } from '../model/study.ts';
import type { RunResult } from './result.ts';

/** The external patients as the model sees them: moved to the internal study's scale. */
export function atTrialLevel<Patient extends Trajectory>(
  patients: readonly Patient[],
  { scales, departures }: Pick<RunResult, 'scales' | 'departures'>,
): Patient[] {
  const internal = scaleOf(scales.internal);
  const external = scaleOf(scales.external);
  return patients.map((patient) => {
    const level = departures?.studies?.[patient.externalStudy ?? 0].fittedLevel ?? departures?.fittedStudyLevel ?? 0;
    return { ...patient, values: patient.values.map((value) => internal.toOutcome(external.toFitted(value) - level)) };
  });
}
