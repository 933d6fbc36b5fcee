import { exp, log, square } from '../../math/elementary.ts';
import type { StudyName } from '../study.ts';
import type { Scatter } from './scatter.ts';

/**
 * The scatter of both studies as one vector of logarithms: the trial's eight parameters, and then three ratios of the
 * external study's variances to the trial's.
 */
export type LogScatter = Float64Array;

interface LogNormal {
  name: string;
  median: number;
  logSd: number;
  /** The parts of the external study's scatter that it multiplies, if it is a ratio. */
  multiplies?: (keyof Scatter)[];
}

export const SCATTER_PARTS = [
  'level',
  'growth',
  'slow',
  'fast',
  'noise',
  'slowRange',
  'fastRange',
  'growthPower',
] as const;

/** In the order of a `LogScatter`. */
export const SCATTER_PRIORS: LogNormal[] = [
  { name: 'levelVariance', median: 0.3, logSd: 1.5 },
  { name: 'growthVariance', median: 0.5, logSd: 1.2 },
  { name: 'slowVariance', median: 0.3, logSd: 1.5 },
  { name: 'fastVariance', median: 0.1, logSd: 1.5 },
  { name: 'noiseVariance', median: 0.1, logSd: 1.5 },
  { name: 'slowRange', median: 0.3, logSd: 0.7 },
  { name: 'fastRange', median: 0.02, logSd: 1 },
  { name: 'growthPower', median: 0.8, logSd: 0.5 },
  { name: 'externalLevelRatio', median: 1, logSd: 0.5, multiplies: ['level'] },
  { name: 'externalLongRunRatio', median: 1, logSd: 0.35, multiplies: ['growth', 'slow'] },
  { name: 'externalShortRunRatio', median: 1, logSd: 0.7, multiplies: ['fast', 'noise'] },
];

export const PRIOR_LOG_SCATTER: LogScatter = Float64Array.from(SCATTER_PRIORS, ({ median }) => log(median));

/** For each study and each of `SCATTER_PARTS`, the entries of a `LogScatter` that add up to its logarithm. */
export const TERMS_OF_PARTS: Record<StudyName, number[][]> = {
  internal: SCATTER_PARTS.map((_, k) => [k]),
  external: SCATTER_PARTS.map((part, k) => [
    k,
    ...SCATTER_PRIORS.flatMap(({ multiplies }, ratio) => (multiplies?.includes(part) ? [ratio] : [])),
  ]),
};

export function scatterOf(logScatter: LogScatter, study: StudyName): Scatter {
  const [level, growth, slow, fast, noise, slowRange, fastRange, growthPower] = TERMS_OF_PARTS[study].map((terms) =>
    exp(terms.reduce((sum, term) => sum + logScatter[term], 0)),
  );
  return { level, growth, slow, fast, noise, slowRange, fastRange, growthPower };
}

/** Up to a constant. */
export function logScatterPrior(logScatter: LogScatter): number {
  return SCATTER_PRIORS.reduce(
    (sum, { logSd }, k) => sum - square((logScatter[k] - PRIOR_LOG_SCATTER[k]) / logSd) / 2,
    0,
  );
}
