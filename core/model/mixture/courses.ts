// What the draws say at any time, on the fitted scale.
import { addMultiple, dot } from '../../math/dot.ts';
import { exp, log, square } from '../../math/elementary.ts';
import type { Draws } from '../draws.ts';
import type { World } from '../posterior.ts';
import { basisOf, DEPARTURE_SIZE } from './basis.ts';
import { courseColumns, DEPARTURE_COLUMNS, SCATTER_COLUMNS, STUDY_COLUMNS } from './columns.ts';
import { SCATTER_PARTS, scatterOf } from './scatter-prior.ts';
import { drawScatter, grownAt, scheduleOf, type Schedule } from './scatter.ts';
import { clockOf, type MixtureSpec } from './spec.ts';

/** One number for each draw. */
export type OverTime = (years: number) => Float64Array;

function weightedSum(draws: Draws, names: readonly string[], weights: Float64Array): Float64Array {
  const sums = new Float64Array(draws.borrowed.length);
  names.forEach((name, k) => weights[k] !== 0 && name in draws && addMultiple(sums, draws[name], weights[k]));
  return sums;
}

export function trialCourse(spec: MixtureSpec, draws: Draws): OverTime {
  const basis = basisOf(spec);
  const names = courseColumns(basis);
  const row = new Float64Array(names.length);
  return (years) => {
    basis.course(years, row);
    return weightedSum(draws, names, row);
  };
}

/** The SD of one trial patient's value. */
export function trialScatter(spec: MixtureSpec, draws: Draws): OverTime {
  const clock = clockOf(spec);
  const [level, growth, slow, fast, noise, power] = (
    ['level', 'growth', 'slow', 'fast', 'noise', 'growthPower'] as const
  ).map((part) => draws[SCATTER_COLUMNS[SCATTER_PARTS.indexOf(part)]].map(exp));
  const steady = level.map((variance, draw) => variance + slow[draw] + fast[draw] + noise[draw]);
  return (years) => {
    const logClock = log(clock(years));
    const sds = new Float64Array(steady.length);
    for (let draw = 0; draw < sds.length; draw++)
      sds[draw] = Math.sqrt(steady[draw] + growth[draw] * square(grownAt(logClock, power[draw])));
    return sds;
  };
}

/**
 * The mean course of the external patients who are not relevant, less the trial's, and leaving aside their study's
 * level. NaN in a draw where every patient is relevant.
 */
export function departureOf(spec: MixtureSpec, draws: Draws): OverTime {
  const basis = basisOf(spec);
  const row = new Float64Array(DEPARTURE_SIZE);
  const { borrowed, departing, studyDiffers } = draws;
  return (years) => {
    basis.departure(years, row);
    const ofPatients = weightedSum(draws, DEPARTURE_COLUMNS, row);
    const ofStudy = weightedSum(draws, STUDY_COLUMNS, row.with(0, 0));
    return borrowed.map((_, draw) => {
      if (studyDiffers[draw]) return ofStudy[draw] + (departing[draw] / spec.externalPatients) * ofPatients[draw];
      return departing[draw] > 0 ? ofPatients[draw] : NaN;
    });
  };
}

/** For each draw, its trial patients and the external patients who follow their study. */
export function worldsOf(spec: MixtureSpec, draws: Draws): (draw: number) => World {
  const basis = basisOf(spec);
  const names = [...courseColumns(basis), ...STUDY_COLUMNS];
  // The same visits are simulated under many draws.
  const rows = new Map<number, Float64Array>();
  const schedules = new WeakMap<ArrayLike<number>, Schedule>();
  const rowAt = (years: number): Float64Array => {
    const row = new Float64Array(names.length);
    basis.course(years, row);
    basis.departure(years, row, basis.courseSize);
    rows.set(years, row);
    return row;
  };
  return (draw) => {
    const valuesOf = (columns: string[]): Float64Array =>
      Float64Array.from(columns, (name) => draws[name]?.[draw] ?? 0);
    const coefficients = valuesOf(names);
    const logScatter = valuesOf(SCATTER_COLUMNS);
    const scatters = { internal: scatterOf(logScatter, 'internal'), external: scatterOf(logScatter, 'external') };
    return {
      meanAt: (study, years) =>
        dot(rows.get(years) ?? rowAt(years), coefficients, study === 'internal' ? basis.courseSize : names.length),
      drawErrors(study, times, random) {
        const schedule = schedules.get(times) ?? scheduleOf(spec, [{ times }]);
        schedules.set(times, schedule);
        return drawScatter(schedule, scatters[study], random);
      },
    };
  };
}
