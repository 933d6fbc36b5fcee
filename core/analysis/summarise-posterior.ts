import { gridQuantiles, quantiles, standardDeviation, summarise, type Summary } from '../math/summary.ts';
import { meanAt, type Posterior } from '../model/posterior.ts';
import type { ModelDefinition } from './models/definition.ts';
import type { AnalysisResult, TrendError, TrendPoint } from './result.ts';
import { chartTimes } from './times.ts';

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
    const present = values.some(Number.isNaN) ? values.filter((value) => !Number.isNaN(value)) : values;
    if (present.length < 2) continue;
    (isLeading ? leading : parameters)[name] = summarise(present, isOnGrid ? gridQuantiles : quantiles);
  }
  return { ...leading, parameters };
}

export function summarisePosterior(posterior: Posterior, declared: ModelDefinition['parameters']): AnalysisResult {
  const points: TrendPoint[] = [];
  const errors: TrendError[] = [];
  for (const year of chartTimes(posterior.plateauYears)) {
    const values = meanAt(posterior, year);
    points.push({ year, ...summarise(values) });
    if (Number.isInteger(year)) errors.push(monteCarloError(year, values));
  }
  return {
    trend: points.filter(({ year }) => Number.isInteger(year)),
    ...summariseParameters(posterior, declared),
    curve: points,
    monteCarloError: errors,
  };
}
