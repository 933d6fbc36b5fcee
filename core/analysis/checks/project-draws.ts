import { mean, summarise, type Summary } from '../../math/summary.ts';
import { countDraws, type Draws } from '../../model/draws.ts';
import { summariseMeans } from '../../model/forecast/forecaster.ts';
import { posteriorOf } from '../models/lookup.ts';
import type { Fitted } from '../problem.ts';
import type { Side } from './fields.ts';
import { predictionOf, sharesBeyond, type Prediction } from './prediction.ts';
import type { Scenario } from './scenario.ts';

export interface Projected extends Fitted {
  draws: Draws;
  scenario: Scenario & { thresholds: number[]; side?: Side; stepYears?: number };
}

export interface CyclePoint {
  year: number;
  mean: Summary;
  /** The share of patients above each threshold. */
  above: Summary[];
  /** And below it, if that was asked for. */
  below?: Summary[];
  /** The probability that the mean is negative, and the share of patients whose predicted value is. */
  meanBelowZero: number;
  patientsBelowZero: number;
}

export function projectCycles({ draws, scenario, ...fitted }: Projected, times: number[]): CyclePoint[] {
  const posterior = posteriorOf(fitted, draws);
  const predictionAt = predictionOf(posterior, scenario);
  let last: { prediction: Prediction; point: CyclePoint } | undefined;
  return times.map((year) => {
    const prediction = predictionAt(year);
    // On a plateau that does not wane, every cycle is the same.
    if (last?.prediction.means === prediction.means) return { ...last.point, year };
    const { means } = prediction;
    const sharesOn = (side: Side): Summary[] =>
      scenario.thresholds.map((level) => summarise(sharesBeyond(prediction, level, side)));
    const point = {
      year,
      mean: summariseMeans(means, { posterior, assumptions: {} }),
      above: sharesOn('above'),
      ...(scenario.side === 'below' && { below: sharesOn('below') }),
      meanBelowZero: mean(means.map((value) => Number(value < 0))),
      patientsBelowZero: mean(sharesBeyond(prediction, 0, 'below')),
    };
    last = { prediction, point };
    return point;
  });
}

/** When the mean falls below a level or, read as a mirror image, rises above it. A time is null where it lies beyond the horizon. */
export interface Fall {
  /** The probability that it has by the horizon, counting curves that never reach the level. */
  byHorizon: number;
  neverAbove: number;
  lower: number | null;
  median: number | null;
  upper: number | null;
}

export const STEP_YEARS = 1 / 48;

/** A curve that starts below the level and rises above it falls when it next crosses. One that never does falls at 0. */
export function timesToFall(
  { draws, scenario, ...fitted }: Projected,
  { threshold, side }: { threshold: number; side: Side },
): Fall {
  const predictionAt = predictionOf(posteriorOf(fitted, draws), scenario);
  const falls = new Float64Array(countDraws(draws));
  const end =
    scenario.waning.kind === 'none'
      ? Math.min(scenario.horizonYears, fitted.model.plateauYears)
      : scenario.horizonYears;
  const steps = Math.ceil(end / (scenario.stepYears ?? STEP_YEARS));
  const level = side === 'above' ? threshold : -threshold;
  const meansAt = (time: number): Float64Array =>
    side === 'above' ? predictionAt(time).means : predictionAt(time).means.map((value) => -value);
  let previous = meansAt(0);
  for (let step = 0; step <= steps; step++) {
    const time = (end * step) / steps;
    const means = meansAt(time);
    for (let draw = 0; draw < falls.length; draw++) {
      if (falls[draw] === 0 && means[draw] >= level) falls[draw] = Infinity;
      else if (falls[draw] === Infinity && means[draw] < level)
        falls[draw] =
          time - ((end / steps) * (level - means[draw])) / (previous[draw] - means[draw]) || Number.MIN_VALUE;
    }
    previous = means;
  }
  falls.sort();
  const [lower, median, upper] = [0.025, 0.5, 0.975]
    .map((p) => falls[Math.round(p * (falls.length - 1))])
    .map((time) => (time < Infinity ? time : null));
  return {
    byHorizon: mean(falls.map((time) => Number(time < Infinity))),
    neverAbove: mean(falls.map((time) => Number(time === 0))),
    lower,
    median,
    upper,
  };
}
