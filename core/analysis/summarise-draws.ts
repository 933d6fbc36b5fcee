import { gridQuantiles, quantiles, standardDeviation, summarise, type Summary } from '../math/summary.ts';
import { trendOf, type Draws } from '../model/draws.ts';
import type { Curve } from '../model/hermite/curve.ts';
import { toOutcomeScale, type Scale } from '../model/scale.ts';
import type { StudyName } from '../model/study.ts';
import type { AnalysisResult, TrendError, TrendPoint } from './result.ts';

const CURVE_POINTS = 30;
const LEVELS = new Set(['mu0', 'mu1', 'mu2']);

export function wholeYears(plateauYears: number): number[] {
  return Array.from({ length: Math.floor(plateauYears) + 1 }, (_, year) => year);
}

/** Times for drawing a curve: closer together early on, where it bends most. */
export function chartTimes(plateauYears: number): number[] {
  const times = Array.from({ length: CURVE_POINTS + 1 }, (_, k) => plateauYears * (k / CURVE_POINTS) ** 1.6);
  return [...new Set([...times, ...wholeYears(plateauYears)])].sort((a, b) => a - b);
}

/** A quantile's standard error is half the distance between the quantiles one binomial standard error either side. */
function monteCarloError(year: number, values: Float64Array): TrendError {
  const around = [0.025, 0.5, 0.975].flatMap((p) =>
    [-1, 1].map((side) => p + side * Math.sqrt((p * (1 - p)) / values.length)),
  );
  const ends = quantiles(values, around);
  const [lower, median, upper] = [0, 2, 4].map((k) => (ends[k + 1] - ends[k]) / 2);
  return { year, mean: standardDeviation(values) / Math.sqrt(values.length), lower, median, upper };
}

/** The coefficients and error standard deviations on the outcome's scale. */
export function outcomeParameters(curve: Curve, draws: Draws, scales: Record<StudyName, Scale>): Draws {
  const stretched = (name: string, { spread }: Scale): Float64Array =>
    toOutcomeScale(draws[name], { centre: 0, spread });
  const coefficients = curve.coefficients.map((name) => [
    name,
    LEVELS.has(name) ? toOutcomeScale(draws[name], scales.internal) : stretched(name, scales.internal),
  ]);
  return {
    ...(Object.fromEntries(coefficients) as Draws),
    sigmaInternal: stretched('sigmaInternal', scales.internal),
    sigmaExternal: stretched('sigmaExternal', scales.external),
  };
}

export function summariseDraws(curve: Curve, draws: Draws, scales: Record<StudyName, Scale>): AnalysisResult {
  const trendAt = trendOf(curve, draws, scales.internal);
  const points: TrendPoint[] = [];
  const errors: TrendError[] = [];
  for (const year of chartTimes(curve.plateauYears)) {
    const values = trendAt(year);
    points.push({ year, ...summarise(values) });
    if (Number.isInteger(year)) errors.push(monteCarloError(year, values));
  }
  const parameters: Record<string, Summary> = {};
  for (const [name, values] of Object.entries(outcomeParameters(curve, draws, scales))) {
    const present = name === 'sigmaExternal' ? values.filter((_, draw) => draws.borrowed[draw] > 0) : values;
    if (present.length > 1) parameters[name] = summarise(present);
  }
  return {
    trend: points.filter(({ year }) => Number.isInteger(year)),
    turningPoint: summarise(draws.turningPoint, gridQuantiles),
    logRho: summarise(draws.logRho, gridQuantiles),
    parameters,
    curve: points,
    monteCarloError: errors,
  };
}
