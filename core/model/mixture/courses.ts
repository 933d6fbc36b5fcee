// What the draws say at any time, on the fitted scale.
import { addMultiple, dot } from '../../math/dot.ts';
import { exp, log, square } from '../../math/elementary.ts';
import type { Draws } from '../draws.ts';
import type { World } from '../posterior.ts';
import type { Traits } from '../study.ts';
import { basisOf, DEPARTURE_SIZE } from './basis.ts';
import { courseColumns, DEPARTURE_COLUMNS, effectColumns, SCATTER_COLUMNS, studyColumns } from './columns.ts';
import { codedRow } from './covariates.ts';
import { SCATTER_PARTS, scatterOf } from './scatter-prior.ts';
import { drawScatter, grownAt, scheduleOf, type Scatter, type Schedule } from './scatter.ts';
import { clockOf, studySizesOf, type MixtureSpec } from './spec.ts';

/** One number for each draw. */
export type OverTime = (years: number) => Float64Array;

export function weightedSum(draws: Draws, names: readonly string[], weights: ArrayLike<number>): Float64Array {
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

function exponentials(logs: Float64Array): Float64Array {
  const values = new Float64Array(logs.length);
  for (let draw = 0; draw < values.length; draw++) values[draw] = exp(logs[draw]);
  return values;
}

/** Of one trial patient's value, given their covariates. */
export function trialVariance(spec: MixtureSpec, draws: Draws): OverTime {
  const clock = clockOf(spec);
  const partOf = (part: keyof Scatter): Float64Array =>
    exponentials(draws[SCATTER_COLUMNS[SCATTER_PARTS.indexOf(part)]]);
  const growth = partOf('growth');
  const power = partOf('growthPower');
  const steady = partOf('level');
  for (const part of ['slow', 'fast', 'noise'] as const) addMultiple(steady, partOf(part), 1);
  return (years) => {
    const logClock = log(clock(years));
    const variances = new Float64Array(steady.length);
    for (let draw = 0; draw < variances.length; draw++)
      variances[draw] = steady[draw] + growth[draw] * square(grownAt(logClock, power[draw]));
    return variances;
  };
}

/** A study's difference from the trial's course, leaving aside its level and those who depart from it. */
function differenceOf(spec: MixtureSpec, draws: Draws, study: number): OverTime {
  const basis = basisOf(spec);
  const row = new Float64Array(DEPARTURE_SIZE);
  return (years) => {
    basis.departure(years, row);
    return weightedSum(draws, studyColumns(study).difference, row.with(0, 0));
  };
}

/** The departing patients' difference from their study. */
function groupDeparture(spec: MixtureSpec, draws: Draws): OverTime {
  const basis = basisOf(spec);
  const row = new Float64Array(DEPARTURE_SIZE);
  return (years) => {
    basis.departure(years, row);
    return weightedSum(draws, DEPARTURE_COLUMNS, row);
  };
}

/** The mean course of a whole study, departing patients and all, less the trial's and leaving aside its level. */
export function studyDeparture(spec: MixtureSpec, draws: Draws, study: number): OverTime {
  const size = studySizesOf(spec)[study];
  const departing = draws[studyColumns(study).departing];
  return (years) => {
    const ofPatients = groupDeparture(spec, draws)(years);
    const ofStudy = differenceOf(spec, draws, study)(years);
    return size > 0 ? ofStudy.map((value, draw) => value + (departing[draw] / size) * ofPatients[draw]) : ofStudy;
  };
}

/**
 * The mean course of the external patients who are not relevant, less the trial's, and leaving aside their study's
 * level. NaN in a draw where every patient is relevant.
 */
export function departureOf(spec: MixtureSpec, draws: Draws): OverTime {
  return (years) => {
    const ofPatients = groupDeparture(spec, draws)(years);
    const sums = new Float64Array(ofPatients.length);
    const counts = new Float64Array(ofPatients.length);
    studySizesOf(spec).forEach((size, study) => {
      const ofStudy = differenceOf(spec, draws, study)(years);
      const departing = draws[studyColumns(study).departing];
      const differs = draws[studyColumns(study).differs];
      for (let draw = 0; draw < sums.length; draw++) {
        sums[draw] += size * ofStudy[draw] + departing[draw] * ofPatients[draw];
        counts[draw] += differs[draw] ? size : departing[draw];
      }
    });
    return sums.map((sum, draw) => (counts[draw] > 0 ? sum / counts[draw] : NaN));
  };
}

const AVERAGE_PATIENT: Traits = {};

/** For each draw, its trial patients and the external patients who follow their study. */
export function worldsOf(spec: MixtureSpec, draws: Draws): (draw: number) => World {
  const basis = basisOf(spec);
  const common = [...courseColumns(basis), ...effectColumns(basis)];
  const names = studySizesOf(spec).map((_, study) => [...common, ...studyColumns(study).difference]);
  // The same visits are simulated under many draws.
  const rows = new WeakMap<Traits, Map<number, Float64Array>>();
  const schedules = new WeakMap<ArrayLike<number>, Schedule>();
  const rowAt = (years: number, patient: Traits): Float64Array => {
    const own = rows.get(patient) ?? new Map<number, Float64Array>();
    let row = own.get(years);
    if (!row) {
      row = new Float64Array(names[0].length);
      basis.common(years, codedRow(spec.covariates?.columns ?? [], patient), row);
      basis.departure(years, row, basis.commonSize);
      rows.set(patient, own.set(years, row));
    }
    return row;
  };
  return (draw) => {
    const valuesOf = (columns: string[]): Float64Array =>
      Float64Array.from(columns, (name) => draws[name]?.[draw] ?? 0);
    const coefficients = names.map(valuesOf);
    const logScatter = valuesOf(SCATTER_COLUMNS);
    const scatters = { internal: scatterOf(logScatter, 'internal'), external: scatterOf(logScatter, 'external') };
    return {
      meanAt(study, years, patient = AVERAGE_PATIENT) {
        const row = rowAt(years, patient.baseline ? patient : AVERAGE_PATIENT);
        return dot(row, coefficients[patient.externalStudy ?? 0], study === 'internal' ? common.length : row.length);
      },
      drawErrors(study, times, random) {
        const schedule = schedules.get(times) ?? scheduleOf(spec, [{ times }]);
        schedules.set(times, schedule);
        return drawScatter(schedule, scatters[study], random);
      },
    };
  };
}
