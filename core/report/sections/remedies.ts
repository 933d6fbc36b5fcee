import { leadingAnalysis } from '../../analysis/plan.ts';
import { ANALYSIS_LABELS } from '../../analysis/result.ts';
import { valueAt } from '../../differences.ts';
import { listed } from '../../wording.ts';
import type { AnalysisView } from '../views.ts';

const PRIOR_CONFLICTS = ['level-prior-conflict', 'slope-prior-conflict', 'variance-prior-conflict'];
const OF_THE_MODEL = [
  'robust-suggested',
  'poor-fit',
  'slope-constraints',
  'turning-point-conflict',
  'direction-conflict',
];
const OF_THE_SELECTION = [
  'nobody-selected',
  'selection-uninformative',
  'selection-borderline',
  'study-differs',
  'two-modes',
];
const OF_THE_CHAINS = ['chains-unconverged', 'chains-disagree', 'harmonic-mean', 'single-chain'];

/** What was done about a warning, as far as the runs that are printed with it show. */
export function remedyFor(code: string, { plan, children }: AnalysisView): string {
  const varied = children.filter(({ run }) => run.kind === 'analysis').map((child) => child.plan);
  const varies = (key: string): boolean =>
    varied.some((other) => JSON.stringify(valueAt(other, key)) !== JSON.stringify(valueAt(plan, key)));
  if (code === 'years-unreached' || code === 'plateau-far')
    return varies('plateauYears')
      ? 'Other plateau times were tried, and are reported here.'
      : 'No other plateau time was tried.';
  if (PRIOR_CONFLICTS.includes(code)) {
    const key =
      code === 'level-prior-conflict'
        ? 'levelVariance'
        : code === 'slope-prior-conflict'
          ? 'slopeVariance'
          : 'gammaRate';
    return varies(`prior.${key}`)
      ? 'The base case keeps that prior; other values are reported here.'
      : 'The prior was kept, and no other was tried.';
  }
  if (OF_THE_MODEL.includes(code)) {
    const others = [...new Set(varied.map(({ model }) => model))].filter((model) => model !== plan.model);
    return others.length > 0
      ? `The ${listed(others)} ${others.length > 1 ? 'models are' : 'model is'} reported beside it.`
      : 'No other model was run.';
  }
  if (OF_THE_SELECTION.includes(code))
    return `The report leads with the ${ANALYSIS_LABELS[leadingAnalysis(plan)]} analysis, and gives the other three beside it.`;
  if (OF_THE_CHAINS.includes(code))
    return varies('engine')
      ? 'The exact engine’s answer is reported beside it.'
      : 'It was not checked against the exact engine.';
  return 'Nothing further was done about it.';
}
