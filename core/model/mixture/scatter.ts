import { diagonalIndex, triangleIndex, triangleLength } from '../../math/cholesky.ts';
import { exp, expm1, log } from '../../math/elementary.ts';
import type { RandomStream } from '../../math/random.ts';
import { clockOf, type MixtureSpec } from './spec.ts';

/** How one patient's values lie around their course: five independent parts, by their variances, and their shapes. */
export interface Scatter {
  /** A lasting difference in level. */
  level: number;
  /** A difference that grows with time: see `grownAt`. This is its variance when the clock reads 1. */
  growth: number;
  /** A wander whose correlation falls as exp(−gap in √time / slowRange). */
  slow: number;
  /** A wander whose correlation falls as exp(−gap in time / fastRange). */
  fast: number;
  noise: number;
  slowRange: number;
  fastRange: number;
  growthPower: number;
}

/**
 * The size of a patient's growing difference, from 0 at the start to 1 at the end of the span. No visit shows what it does
 * after that, so its variance then goes on in a straight line, and cannot soar.
 */
export function grownAt(logClock: number, growthPower: number): number {
  return logClock <= 0 ? exp(growthPower * logClock) : Math.sqrt(1 + 2 * growthPower * expm1(logClock));
}

/** Some patients' visits, end to end, as the scatter sees them. Gaps are in spans, and infinite at a first visit. */
export interface Schedule {
  /** Patient i has the visits from starts[i] up to starts[i + 1]. */
  starts: Int32Array;
  logClocks: Float64Array;
  slowGaps: Float64Array;
  fastGaps: Float64Array;
}

export function scheduleOf(spec: MixtureSpec, patients: readonly { times: ArrayLike<number> }[]): Schedule {
  const clock = clockOf(spec);
  const starts = new Int32Array(patients.length + 1);
  patients.forEach(({ times }, i) => (starts[i + 1] = starts[i] + times.length));
  const visits = starts[patients.length];
  const logClocks = new Float64Array(visits);
  const slowGaps = new Float64Array(visits).fill(Infinity);
  const fastGaps = new Float64Array(visits).fill(Infinity);
  // Patients go on wandering after the plateau, so the gaps are in real time.
  const rootOf = (years: number): number => Math.sqrt(Math.max(0, years) / spec.spanYears);
  patients.forEach(({ times }, i) => {
    for (let k = 0, visit = starts[i]; k < times.length; k++, visit++) {
      logClocks[visit] = log(clock(times[k]));
      if (k === 0) continue;
      slowGaps[visit] = rootOf(times[k]) - rootOf(times[k - 1]);
      fastGaps[visit] = (times[k] - times[k - 1]) / spec.spanYears;
    }
  });
  return { starts, logClocks, slowGaps, fastGaps };
}

/** A row of `width` numbers for each visit. */
export interface VisitTable {
  width: number;
  rows: Float64Array;
}

/** A table in which each row has been replaced by its error of prediction from the patient's earlier rows, in SDs. */
export interface Whitened {
  rows: Float64Array;
  /** Of each prediction. Their sum is the log determinant of the covariance. */
  logVariances: Float64Array;
}

export function emptyWhitened({ width, rows }: VisitTable): Whitened {
  return { rows: new Float64Array(rows.length), logVariances: new Float64Array(rows.length / width) };
}

/**
 * Multiplies each patient's rows by the inverse Cholesky factor of their covariance, in one pass of a Kalman filter.
 * Its four states are the level (l), the growth (g), and the slow (s) and fast (f) wanders; `lg` is the covariance of
 * the first two given the visits so far, and so on.
 */
export function whiten(schedule: Schedule, scatter: Scatter, { width, rows }: VisitTable, into: Whitened): void {
  const { starts, logClocks, slowGaps, fastGaps } = schedule;
  const { slow, fast, noise, slowRange, fastRange, growthPower } = scatter;
  const whitened = into.rows;
  const states = new Float64Array(4 * width);
  for (let patient = 0; patient + 1 < starts.length; patient++) {
    states.fill(0);
    let ll = scatter.level;
    let gg = scatter.growth;
    let ss = slow;
    let ff = fast;
    let lg = 0;
    let ls = 0;
    let lf = 0;
    let gs = 0;
    let gf = 0;
    let sf = 0;
    for (let visit = starts[patient]; visit < starts[patient + 1]; visit++) {
      const slowKept = exp(-slowGaps[visit] / slowRange);
      const fastKept = exp(-fastGaps[visit] / fastRange);
      ls *= slowKept;
      gs *= slowKept;
      lf *= fastKept;
      gf *= fastKept;
      sf *= slowKept * fastKept;
      ss = slow + slowKept * slowKept * (ss - slow);
      ff = fast + fastKept * fastKept * (ff - fast);

      // Each state's covariance with the value at this visit, over that value's SD.
      const grown = grownAt(logClocks[visit], growthPower);
      let l = ll + grown * lg + ls + lf;
      let g = lg + grown * gg + gs + gf;
      let s = ls + grown * gs + ss + sf;
      let f = lf + grown * gf + sf + ff;
      const variance = l + grown * g + s + f + noise;
      const perSd = 1 / Math.sqrt(variance);
      into.logVariances[visit] = log(variance);
      l *= perSd;
      g *= perSd;
      s *= perSd;
      f *= perSd;

      for (let at = visit * width, state = 0; state < states.length; at++, state += 4) {
        const slowState = slowKept * states[state + 2];
        const fastState = fastKept * states[state + 3];
        const error = perSd * (rows[at] - states[state] - grown * states[state + 1] - slowState - fastState);
        whitened[at] = error;
        states[state] += l * error;
        states[state + 1] += g * error;
        states[state + 2] = slowState + s * error;
        states[state + 3] = fastState + f * error;
      }

      ll -= l * l;
      lg -= l * g;
      ls -= l * s;
      lf -= l * f;
      gg -= g * g;
      gs -= g * s;
      gf -= g * f;
      ss -= s * s;
      sf -= s * f;
      ff -= f * f;
    }
  }
}

/** Of one patient's values, as a lower triangle, at the visits of a schedule of one. */
export function covarianceOf({ logClocks, slowGaps, fastGaps }: Schedule, scatter: Scatter): Float64Array {
  const grown = logClocks.map((logClock) => grownAt(logClock, scatter.growthPower));
  const covariance = new Float64Array(triangleLength(grown.length));
  for (let i = 0; i < grown.length; i++) {
    let slow = scatter.slow;
    let fast = scatter.fast;
    for (let j = i; j >= 0; j--) {
      covariance[triangleIndex(i, j)] = scatter.level + scatter.growth * grown[i] * grown[j] + slow + fast;
      slow *= exp(-slowGaps[j] / scatter.slowRange);
      fast *= exp(-fastGaps[j] / scatter.fastRange);
    }
    covariance[diagonalIndex(i)] += scatter.noise;
  }
  return covariance;
}

/** One new patient's differences from their course, at the visits of a schedule of one. */
export function drawScatter(
  { logClocks, slowGaps, fastGaps }: Schedule,
  scatter: Scatter,
  random: RandomStream,
): Float64Array {
  const level = Math.sqrt(scatter.level) * random.normal();
  const growth = Math.sqrt(scatter.growth) * random.normal();
  const values = new Float64Array(logClocks.length);
  let slow = 0;
  let fast = 0;
  for (let visit = 0; visit < values.length; visit++) {
    const slowKept = exp(-slowGaps[visit] / scatter.slowRange);
    const fastKept = exp(-fastGaps[visit] / scatter.fastRange);
    slow = slowKept * slow + Math.sqrt(scatter.slow * (1 - slowKept * slowKept)) * random.normal();
    fast = fastKept * fast + Math.sqrt(scatter.fast * (1 - fastKept * fastKept)) * random.normal();
    values[visit] =
      level +
      growth * grownAt(logClocks[visit], scatter.growthPower) +
      slow +
      fast +
      Math.sqrt(scatter.noise) * random.normal();
  }
  return values;
}
