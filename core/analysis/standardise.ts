import { InputError } from '../errors.ts';
import { mean, standardDeviation } from '../math/summary.ts';
import { message } from '../messages/message.ts';
import { UNCHANGED, type ScaleSpec, type ScaleSpecs } from '../model/scale.ts';
import { DAYS_PER_YEAR, valuesBetween, type StudyName, type Trajectory } from '../model/study.ts';
import type { CommonPlan } from './common-plan.ts';
import { studyFile, type PatientData } from './problem.ts';

/** The mean and sample SD of a study's values up to a week, with half a day's tolerance. */
export function earlyScale(
  patients: readonly Trajectory[],
  untilWeek: number,
  study: StudyName,
  file: string,
): ScaleSpec {
  const early = Float64Array.from(valuesBetween(patients, -Infinity, (7 * untilWeek + 0.5) / DAYS_PER_YEAR)).sort();
  if (early.length >= 2 && early[0] < early[early.length - 1])
    return { centre: mean(early), spread: standardDeviation(early) };
  throw new InputError(
    message('too-few-early-values', { study, untilWeek, count: early.length, value: early[0] }, file),
    { file },
  );
}

/** Each study against its own early values, if the plan standardises. */
export function earlyScales(data: PatientData, { standardise }: CommonPlan): ScaleSpecs {
  const specOf = (study: StudyName): ScaleSpec =>
    standardise ? earlyScale(data[study], standardise.untilWeek, study, studyFile(data, study)) : UNCHANGED;
  return { internal: specOf('internal'), external: specOf('external') };
}
