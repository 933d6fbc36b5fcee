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

function keptOver(gaps: Float64Array, range: number): Float64Array {
  const kept = new Float64Array(gaps.length);
  for (let visit = 0; visit < kept.length; visit++) kept[visit] = exp(-gaps[visit] / range);
  return kept;
}

function grownOver(logClocks: Float64Array, growthPower: number): Float64Array {
  const grown = new Float64Array(logClocks.length);
  for (let visit = 0; visit < grown.length; visit++) grown[visit] = grownAt(logClocks[visit], growthPower);
  return grown;
}

/** A scatter, laid over some visits. */
export interface ScheduledScatter extends Scatter {
  starts: Int32Array;
  /** For each visit: how much of each wander is left from the visit before, and the size of the growing difference. */
  slowKept: Float64Array;
  fastKept: Float64Array;
  grown: Float64Array;
}

/** Takes from `like` whichever shapes it shares, since they cost as much as the filter itself. */
export function scheduled(schedule: Schedule, scatter: Scatter, like?: ScheduledScatter): ScheduledScatter {
  const { starts, logClocks, slowGaps, fastGaps } = schedule;
  const { slowRange, fastRange, growthPower } = scatter;
  return {
    ...scatter,
    starts,
    slowKept: like?.slowRange === slowRange ? like.slowKept : keptOver(slowGaps, slowRange),
    fastKept: like?.fastRange === fastRange ? like.fastKept : keptOver(fastGaps, fastRange),
    grown: like?.growthPower === growthPower ? like.grown : grownOver(logClocks, growthPower),
  };
}

/** Of one patient's values, as a lower triangle, at the visits of a schedule of one. */
export function covarianceOf(scatter: ScheduledScatter): Float64Array {
  const { grown, slowKept, fastKept } = scatter;
  const covariance = new Float64Array(triangleLength(grown.length));
  for (let i = 0; i < grown.length; i++) {
    let slow = scatter.slow;
    let fast = scatter.fast;
    for (let j = i; j >= 0; j--) {
      covariance[triangleIndex(i, j)] = scatter.level + scatter.growth * grown[i] * grown[j] + slow + fast;
      slow *= slowKept[j];
      fast *= fastKept[j];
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
