import { expm1, log, log1p, square } from '../math/elementary.ts';
import type { Scale } from './scale.ts';
import type { MeanSeries, PublishedMeans } from './study.ts';
import type { Transform } from './transforms.ts';

/**
 * On the log scale, a published mean and SD are those of the values as measured. Log-normal moments turn them into the
 * mean and variance of the logs. That estimate is noisier than a mean of logs would be, by the delta method's excess.
 */
function ofLogs(mean: number, sd: number): { centre: number; variance: number; excess: number } {
  const variance = log1p(square(sd / mean));
  const ofEstimate = 4 * expm1(variance) - 2 * expm1(2 * variance) + expm1(4 * variance) / 4;
  return { centre: log(mean) - variance / 2, variance, excess: Math.max(0, ofEstimate - variance) };
}

/** On the transform's modelled scale. The log scale needs every SD. */
export function modelledMeans({ times, means, counts, sds }: PublishedMeans, { isRatio }: Transform): MeanSeries {
  const points = Array.from(means, (mean, k) =>
    isRatio ? ofLogs(mean, sds[k]) : { centre: mean, variance: square(sds[k]), excess: 0 },
  );
  return {
    times,
    counts,
    values: Float64Array.from(points, ({ centre }) => centre),
    variances: Float64Array.from(points, ({ variance }) => variance),
    conversionVariances: Float64Array.from(points, ({ excess }, k) => excess / counts[k]),
  };
}

export function fittedMeans(published: PublishedMeans, scale: Scale): MeanSeries {
  const modelled = modelledMeans(published, scale.transform);
  const fittedVariance = (variance: number): number => variance / square(scale.width(1));
  return {
    ...modelled,
    values: modelled.values.map((value) => scale.fittedChange(value - scale.level(0))),
    variances: modelled.variances.map(fittedVariance),
    conversionVariances: modelled.conversionVariances.map(fittedVariance),
  };
}
