// How the external patients who were not selected fared, by their own values and with no model of their course.
import { mean, standardDeviation } from '../math/summary.ts';
import { followUp, type Studies, type Trajectory } from '../model/study.ts';
import type { Transform } from '../model/transforms.ts';
import type { SetAside, TrendPoint } from './result.ts';

/** A patient's late values are those of this last share of their own follow-up. */
const LATE_SHARE = 0.25;
/** A gap that opens within the trial is measured from this share of its length. */
const EARLY_SHARE = 0.4;
/** Those kept are averaged over this many stretches of the follow-up. */
const STRETCHES = 20;
/** A gap of less than this many SDs of the trial's patients is no difference to speak of. */
const SLIGHT_GAP = 0.3;
/** One of more than this many is beyond what patients' own levels explain. */
const PLAIN_GAP = 2;

/** In the outcome's unit, and on the modelled scale. */
interface Level {
  value: number;
  modelled: number;
}

/** Sorted, so that the order of the patients cannot move the sum. */
const meanOf = (values: readonly number[]): number => mean(values.toSorted((a, b) => a - b));

function averaged(levels: readonly Level[]): Level {
  return { value: meanOf(levels.map(({ value }) => value)), modelled: meanOf(levels.map(({ modelled }) => modelled)) };
}

function nearestTo(years: number, points: readonly (Level & { years: number })[]): Level {
  return points.reduce((best, point) => (Math.abs(point.years - years) < Math.abs(best.years - years) ? point : best));
}

/** The level of these patients in each stretch of time that has any of their visits. */
function courseOf(patients: readonly Trajectory[], { toModelled }: Transform): (Level & { years: number })[] {
  const width = followUp(patients) / STRETCHES || 1;
  const visits = patients.flatMap(({ times, values }) =>
    Array.from(values, (value, k) => ({ years: times[k], value, modelled: toModelled(value) })),
  );
  return [...Map.groupBy(visits, ({ years }) => Math.round(years / width))]
    .sort(([a], [b]) => a - b)
    .map(([, own]) => ({ ...averaged(own), years: meanOf(own.map(({ years }) => years)) }));
}

/** Each patient's last values up to a time, beside the course at the same times, since those who fail often leave early. */
function compared(
  patients: readonly Trajectory[],
  until: number,
  course: readonly (Level & { years: number })[],
  { toModelled }: Transform,
): { years: number; own: Level; others: Level } | undefined {
  const pairs = patients.flatMap(({ times, values }) => {
    const last = times.findLast((years) => years <= until);
    if (last === undefined) return [];
    const late = [...times.keys()].filter((k) => times[k] <= last && times[k] >= last - LATE_SHARE * Math.abs(last));
    return {
      years: last,
      own: averaged(late.map((k) => ({ value: values[k], modelled: toModelled(values[k]) }))),
      others: averaged(late.map((k) => nearestTo(times[k], course))),
    };
  });
  if (pairs.length === 0) return undefined;
  return {
    years: meanOf(pairs.map(({ years }) => years)),
    own: averaged(pairs.map(({ own }) => own)),
    others: averaged(pairs.map(({ others }) => others)),
  };
}

/**
 * The external patients are at the trial's level. Where none is kept, they are set beside `trialCourse`. Undefined if
 * nobody is set aside.
 */
export function setAsideOf(
  { internal, external }: Studies,
  isKept: readonly boolean[],
  trialCourse: readonly TrendPoint[],
  transform: Transform,
): SetAside | undefined {
  const kept = external.filter((_, k) => isKept[k]);
  const aside = external.filter((_, k) => !isKept[k]);
  const course =
    kept.length > 0
      ? courseOf(kept, transform)
      : trialCourse.map(({ year, mean: value }) => ({ years: year, value, modelled: transform.toModelled(value) }));
  const late = compared(aside, Infinity, course, transform);
  if (!late) return undefined;
  const gapOf = ({ own, others }: typeof late): number => own.modelled - others.modelled;
  const lastValues = internal.map(({ values }) => transform.toModelled(values[values.length - 1]));
  const sd = standardDeviation(lastValues.sort((a, b) => a - b)) || 0;
  // The words must agree with the two averages that are printed beside them.
  const gap = transform.toModelled(late.own.value) - transform.toModelled(late.others.value);
  const trialEnd = followUp(internal);
  const [early, atEnd] = [EARLY_SHARE, 1].map((share) => compared(aside, share * trialEnd, course, transform));
  const opensLate = (): boolean => {
    if (!atEnd || Math.abs(gapOf(atEnd)) > PLAIN_GAP * sd) return false;
    const after = gapOf(late) - gapOf(atEnd);
    return after / gapOf(late) > 0.5 && Math.abs(gapOf(atEnd) - gapOf(early ?? atEnd)) < 0.5 * Math.abs(after);
  };
  return {
    patients: aside.length,
    years: late.years,
    theirs: late.own.value,
    others: late.others.value,
    side: Math.abs(gap) <= SLIGHT_GAP * sd ? 'alike' : gap < 0 ? 'lower' : 'higher',
    partsLate: kept.length > 0 && late.years > trialEnd && opensLate(),
  };
}
