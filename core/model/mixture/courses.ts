// What the draws say at any time, on the fitted scale.
import { addMultiple } from '../../math/dot.ts';
import type { Draws } from '../draws.ts';
import { basisOf, DEPARTURE_SIZE } from './basis.ts';
import { courseColumns, DEPARTURE_COLUMNS, SCATTER_COLUMNS, STUDY_COLUMNS } from './columns.ts';
import { SCATTER_PARTS } from './scatter-prior.ts';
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
  const [level, growth, slow, fast, noise] = SCATTER_COLUMNS.slice(0, 5).map((name) => draws[name].map(Math.exp));
  const steady = level.map((variance, draw) => variance + slow[draw] + fast[draw] + noise[draw]);
  return (years) => {
    const time = clock(years);
    const sds = new Float64Array(steady.length);
    for (let draw = 0; draw < sds.length; draw++) sds[draw] = Math.sqrt(steady[draw] + growth[draw] * time);
    return sds;
  };
}
