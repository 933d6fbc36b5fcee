import { InputError } from '../errors.ts';
import { mean, standardDeviation } from '../math/summary.ts';
import type { Scale } from '../model/scale.ts';
import { DAYS_PER_YEAR, valuesBetween, type StudyName, type Trajectory } from '../model/study.ts';
import { counted } from '../wording.ts';

/** The mean and sample SD of a study's values up to a week, with half a day's tolerance. */
export function earlyScale(patients: readonly Trajectory[], untilWeek: number, study: StudyName, file: string): Scale {
  const early = Float64Array.from(valuesBetween(patients, -Infinity, (7 * untilWeek + 0.5) / DAYS_PER_YEAR)).sort();
  if (early.length >= 2 && early[0] < early[early.length - 1])
    return { centre: mean(early), spread: standardDeviation(early) };
  const fault =
    early.length < 2 ? `has ${counted(early.length, 'value')}` : `has the same value, ${early[0]}, at every visit`;
  throw new InputError(
    `${file}: too few early values to standardise. The ${study} study ${fault} up to week ${untilWeek}, and at least two different ones are needed. ` +
      'Check the unit of the time column, raise "standardise.untilWeek", or set "standardise" to null.',
    { file, setting: 'standardise' },
  );
}
