import { summariseMeanAt } from '../model/posterior.ts';
import type { Arrays } from './computation.ts';
import { posteriorOf } from './models/lookup.ts';
import type { AnalysisName, RunResult, TrendPoint } from './result.ts';

/** A saved analysis, whose draws are read only if they are needed. */
interface Saved {
  result: RunResult;
  arrays(): Arrays;
}

/** A run's mean at any time, such as another run's headline. */
export function estimateAt({ result, arrays }: Saved, name: AnalysisName, year: number): TrendPoint {
  const { reported, curve } = result.analyses[name];
  const known =
    year >= result.model.plateauYears ? curve.at(-1) : [...reported, ...curve].find((point) => point.year === year);
  return { ...(known ?? summariseMeanAt(posteriorOf(result, arrays()[name]), year)), year };
}
