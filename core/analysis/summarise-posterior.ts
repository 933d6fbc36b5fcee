import { quantiles, standardDeviation, summarise, sumOf, type Summary } from '../math/summary.ts';
import { withoutNaN } from '../math/vectors.ts';
import { passingMeans, summariseOutcome, type Posterior } from '../model/posterior.ts';
import type { ModelDefinition } from './models/definition.ts';
import type { AnalysisResult, TrendError, TrendPoint } from './result.ts';
import { chartTimes, wholeYears } from './times.ts';

/** A quantile's standard error is half the distance between the quantiles one binomial standard error either side. */
function monteCarloError(year: number, values: Float64Array): TrendError {
  const around = [0.025, 0.5, 0.975].flatMap((p) =>
    [-1, 1].map((side) => p + side * Math.sqrt((p * (1 - p)) / values.length)),
  );
  const ends = quantiles(values, around);
  const [lower, median, upper] = [0, 2, 4].map((k) => (ends[k + 1] - ends[k]) / 2);
  return { year, mean: standardDeviation(values) / Math.sqrt(values.length), lower, median, upper };
}

function summariseParameters(
  posterior: Posterior,
  declared: ModelDefinition['parameters'],
): Pick<AnalysisResult, 'parameters'> {
  const leading: Record<string, Summary> = {};
  const parameters: Record<string, Summary> = {};
  for (const [name, values] of Object.entries(posterior.parameters())) {
    const { isLeading, isOnGrid } = declared[name];
    const present = Number.isNaN(sumOf(values)) ? withoutNaN(values) : values;
    if (present.length < 2) continue;
    (isLeading ? leading : parameters)[name] = summarise(present, isOnGrid);
  }
  return { ...leading, parameters };
}

/** The mean at each time, and how far other draws would move it. */
function summariseTimes(
  posterior: Posterior,
  times: readonly number[],
): { points: TrendPoint[]; errors: TrendError[] } {
  const meansAt = passingMeans(posterior);
  const points: TrendPoint[] = [];
  const errors: TrendError[] = [];
  for (const year of times) {
    const means = meansAt(year);
    points.push({ year, ...summariseOutcome(means, posterior.transform) });
    errors.push(monteCarloError(year, means));
  }
  return { points, errors };
}

/** `whole` has the whole years already, which are usually all that is asked for. */
export function summariseReported(
  posteriorOf: () => Posterior,
  reportYears: readonly number[],
  whole: Pick<AnalysisResult, 'trend' | 'monteCarloError'>,
): Pick<AnalysisResult, 'reported' | 'reportedError'> {
  const others = reportYears.filter((year) => !whole.trend.some((point) => point.year === year));
  const more = others.length > 0 ? summariseTimes(posteriorOf(), others) : { points: [], errors: [] };
  const pick = <Point extends { year: number }>(points: Point[]): Point[] =>
    reportYears.map((year) => points.find((point) => point.year === year) as Point);
  return {
    reported: pick([...whole.trend, ...more.points]),
    reportedError: pick([...whole.monteCarloError, ...more.errors]),
  };
}

export function summarisePosterior(
  posterior: Posterior,
  declared: ModelDefinition['parameters'],
  reportYears: readonly number[],
): AnalysisResult {
  const { plateauYears, transform } = posterior;
  const { points: trend, errors } = summariseTimes(posterior, wholeYears(plateauYears));
  const whole = { trend, monteCarloError: errors };
  const meansAt = passingMeans(posterior);
  // The geometric mean is the arithmetic mean of patients who do not scatter.
  const noScatter = new Float64Array(posterior.count);
  const centresAt = passingMeans({ ...posterior, scatterAt: () => noScatter });
  const geometricAt = (year: number): TrendPoint => ({ year, ...summariseOutcome(centresAt(year), transform) });
  return {
    ...whole,
    ...summariseReported(() => posterior, reportYears, whole),
    ...(transform.isRatio && { geometric: reportYears.map(geometricAt) }),
    ...summariseParameters(posterior, declared),
    curve: chartTimes(plateauYears).map(
      (year) => trend[year] ?? { year, ...summariseOutcome(meansAt(year), transform) },
    ),
  };
}
