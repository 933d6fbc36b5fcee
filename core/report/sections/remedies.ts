import type { RunResult } from '../../analysis/result.ts';
import { valueAt } from '../../differences.ts';
import { listed } from '../../wording.ts';
import { declaredLeading } from '../labels/analysis.ts';
import { ofPlan, prose, publicly, type Prose } from '../prose.ts';
import type { AnalysisView } from '../views.ts';

const PRIOR_CONFLICTS = ['level-prior-conflict', 'slope-prior-conflict', 'variance-prior-conflict'];
const OF_THE_MODEL = [
  'robust-suggested',
  'poor-fit',
  'shares-misfit',
  'beyond-the-data',
  'slope-constraints',
  'turning-point-conflict',
  'direction-conflict',
];
const OF_THE_SELECTION = [
  'nobody-selected',
  'late-departures',
  'selection-uninformative',
  'selection-borderline',
  'study-differs',
  'studies-differ',
  'two-modes',
];
const OF_THE_CHAINS = ['chains-unconverged', 'chains-disagree', 'harmonic-mean', 'single-chain'];

/** What was done about a warning, as far as the runs that are printed with it show. */
export function remedyFor(code: string, { plan, children }: AnalysisView): Prose {
  const runs = children.filter(({ run }) => run.kind === 'analysis');
  const varied = runs.map((child) => child.plan);
  const analyses = runs.map(({ result }) => result as RunResult);
  const varies = (key: string): boolean =>
    varied.some((other) => JSON.stringify(valueAt(other, key)) !== JSON.stringify(valueAt(plan, key)));
  if (code === 'years-unreached' && varies('tail')) return ofPlan('Other tails were tried, and are reported here.');
  if (code === 'years-unreached' || code === 'plateau-far')
    return publicly(
      varies('plateauYears')
        ? 'Other plateau times were tried, and are reported here.'
        : 'No other plateau time was tried.',
    );
  if (code === 'flat-tail') {
    const isTried = analyses.some(({ assumptions: { tail = 'flat', waning } = {} }) => tail !== 'flat' || waning);
    return ofPlan(isTried ? 'A further change was tried, and is reported here.' : 'No other tail was tried.');
  }
  if (PRIOR_CONFLICTS.includes(code)) {
    const key =
      code === 'level-prior-conflict'
        ? 'levelVariance'
        : code === 'slope-prior-conflict'
          ? 'slopeVariance'
          : 'gammaRate';
    return publicly(
      varies(`prior.${key}`)
        ? 'The base case keeps that prior; other values are reported here.'
        : 'The prior was kept, and no other was tried.',
    );
  }
  if (OF_THE_MODEL.includes(code)) {
    const others = [...new Set(varied.map(({ model }) => model))].filter((model) => model !== plan.model);
    if (others.length === 0) return prose`No other model was run.`;
    return prose`The ${ofPlan(listed(others))} ${publicly(others.length > 1 ? 'models are' : 'model is')} reported beside it.`;
  }
  if (OF_THE_SELECTION.includes(code))
    return prose`The report leads with the ${declaredLeading(plan)} analysis, and gives the other three beside it.`;
  if (OF_THE_CHAINS.includes(code))
    return publicly(
      varies('engine')
        ? 'The exact engine’s answer is reported beside it.'
        : 'It was not checked against the exact engine.',
    );
  return prose`Nothing further was done about it.`;
}
