import { RandomStream } from '../../../math/random.ts';
import { quantiles } from '../../../math/summary.ts';
import type { Draws } from '../../../model/draws.ts';
import { hermitePosterior } from '../../../model/hermite/posterior.ts';
import { priorDraws } from '../../../model/hermite/prior-draws.ts';
import { UNCHANGED } from '../../../model/scale.ts';
import type { CommonPlan } from '../../common-plan.ts';
import { MOST_ENUMERATED } from '../../problem.ts';
import type { ByAnalysis } from '../../result.ts';
import { earlyScales } from '../../standardise.ts';
import type { ModelDefinition, PlanChange } from '../definition.ts';
import { subsetStream } from './draw-analyses.ts';
import { engineFor } from './engine-for.ts';
import { fitHermite } from './fit.ts';
import { buildModel, type HermiteSpec } from './spec.ts';
import {
  chainTask,
  diagnoseTask,
  drawTask,
  evidenceErrorTask,
  evidenceTask,
  residualSharesTask,
  slopeSupportTask,
  subsetChainTask,
} from './tasks.ts';

type Shared = Omit<
  ModelDefinition<HermiteSpec>,
  'label' | 'inBrief' | 'describe' | 'planKeys' | 'settings' | 'companion' | 'planUpTo' | 'specOf' | 'review'
>;

export const HERMITE_POINTS = [
  'The mean is two cubic pieces joined at a turning point α. It starts at level μ0 with slope m0 > 0, passes level μ1 at α with slope m1 < 0, and stays at level μ2 from the plateau time on.',
  'A patient’s departures from the mean are normal with variance σ², which each study has of its own. Two visits correlate by exp(−gap/ρ).',
  'Levels, slopes and log ρ have normal priors centred on zero; α has a normal prior cut to lie before the plateau; each 1/σ² has a gamma prior.',
  'Each subset of the external patients gets a probability, by how well it predicts the internal data.',
];

export const HERMITE_UNITS =
  'Levels, slopes and SDs are in the outcome’s unit; the external SD is on that study’s own scale. ρ is in years.';

/** The paper's supplement gives its variance for levels and for slopes per week alike. */
function paperPrior(variance: number, gamma: number): Partial<CommonPlan['prior']> {
  return { levelVariance: variance, slopeVariance: variance * 52 ** 2, gammaShape: gamma, gammaRate: gamma };
}

function variations({ prior, standardise }: CommonPlan): PlanChange[] {
  const week = standardise?.untilWeek;
  return [
    {
      factor: 'Priors',
      label: 'The paper’s informative prior',
      changes: { prior: { ...prior, ...paperPrior(10, 0.1) } },
    },
    {
      factor: 'Priors',
      label: 'The paper’s vague prior',
      changes: { prior: { ...prior, ...paperPrior(1000, 0.001) } },
    },
    ...(week ? [week / 2, 2 * week] : [10]).map((untilWeek) => ({
      factor: 'Standardising',
      label: `Standardised up to week ${untilWeek}`,
      changes: { standardise: { untilWeek } },
    })),
  ];
}

const medianOf = (values: ArrayLike<number>): number => quantiles(values, [0.5])[0];

function typicalDraw({ selected, pooled }: ByAnalysis<Draws>, central: number): Record<string, number> {
  const borrowing = selected.sigmaExternal.filter((sigma) => sigma > 0);
  return {
    ...Object.fromEntries(Object.entries(selected).map(([name, column]) => [name, column[central]])),
    logRho: medianOf(selected.logRho),
    sigmaInternal: medianOf(selected.sigmaInternal),
    sigmaExternal: medianOf(borrowing.length > 0 ? borrowing : pooled.sigmaExternal),
  };
}

/** What the published and the robust model have in common: the paper's curve, priors and engines. */
export const HERMITE_MODEL: Shared = {
  parameters: {
    mu0: { label: 'Starting level μ0' },
    m0: { label: 'Starting slope m0 (per year)' },
    turningPoint: { label: 'Turning point α (years)', isLeading: true, isOnGrid: true },
    mu1: { label: 'Turning level μ1' },
    m1: { label: 'Turning slope m1 (per year)' },
    mu2: { label: 'Late level μ2' },
    d1: { label: 'Late shift d1' },
    d2: { label: 'Late slope d2 (per year)' },
    sigmaInternal: { label: 'Internal SD σ1' },
    sigmaExternal: { label: 'External SD σ0' },
    logRho: { label: 'Correlation time log ρ', isLeading: true, isOnGrid: true },
  },
  ignoredKeys: [],
  engines: { exact: { mostExternal: 1000 }, mcmc: { mostExternal: MOST_ENUMERATED } },
  checks: {
    sensitivity: true,
    'other-model': true,
    backtest: true,
    borrowing: true,
    'tipping-point': true,
    comparators: true,
    projection: true,
    'cross-check': true,
  },
  variations,
  scalesOf: earlyScales,
  tasks: [
    evidenceTask,
    evidenceErrorTask,
    drawTask,
    subsetChainTask,
    chainTask,
    diagnoseTask,
    slopeSupportTask,
    residualSharesTask,
  ],
  fit: fitHermite,
  drawGiven: (problem, members, count, level) =>
    engineFor(problem).draw(members, count, level, true, new RandomStream(problem.seed, subsetStream(members))),
  posteriorOf: ({ model, scales }, draws) => hermitePosterior(buildModel(model), scales, draws),
  priorOf({ plateauYears, prior }, count, fitted) {
    const model = buildModel(fitted?.model ?? { plateauYears, priors: prior });
    const scales = fitted?.scales ?? { internal: UNCHANGED, external: UNCHANGED };
    return hermitePosterior(model, scales, priorDraws(model, count));
  },
  typicalDraw,
};
