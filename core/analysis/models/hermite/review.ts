import { Work } from '../../../jobs/work.ts';
import { mean, standardDeviation, type Summary } from '../../../math/summary.ts';
import { message, type Message } from '../../../messages/message.ts';
import type { SlopeSupport } from '../../../model/hermite/exact/engine.ts';
import { countObservations, followUp, STUDY_NAMES, valuesBetween } from '../../../model/study.ts';
import type { CommonPlan } from '../../common-plan.ts';
import type { Fit } from '../../fit.ts';
import {
  nobodySelected,
  uninformativeSelection,
  unreachedYears,
  warningsFrom,
  type Findings,
  type Warner,
} from '../../warnings.ts';
import type { Review } from '../definition.ts';
import { SAMPLER_WARNERS } from './chains/warnings.ts';
import { TOLERATED_ERROR } from './enumerate-subsets.ts';
import type { HermiteProblem } from './spec.ts';
import { slopeSupportTask } from './tasks.ts';

interface HermiteFindings extends Findings {
  /** For the internal study alone, and for the external study alone. */
  slopeSupport: SlopeSupport[];
}

/** Beyond this many prior standard deviations, the prior and the data disagree. */
const CONFLICT = 2;
const UNLIKELY = 0.025;
/** The 99% point of chi-squared on 2 degrees of freedom; chance gives less still, as a share cannot be negative. */
const TELLING_RATIO = 9.21;
const NOTABLE_SHARE = 0.02;

function powerOfTenAbove(value: number): number {
  return 10 ** Math.ceil(Math.log10(value));
}

function levelPriorConflict({ plan, problem }: Findings): Message | undefined {
  const levels = STUDY_NAMES.flatMap((study) => {
    const patients = problem.studies[study];
    const end = followUp(patients);
    return [valuesBetween(patients, -Infinity, end / 2), valuesBetween(patients, end / 2, end)]
      .filter((half) => half.length > 0)
      .map(mean);
  });
  const level = levels.reduce((largest, value) => (Math.abs(value) > Math.abs(largest) ? value : largest));
  const sd = Math.sqrt(plan.prior.levelVariance);
  if (Math.abs(level) <= CONFLICT * sd) return undefined;
  return message('level-prior-conflict', {
    expected: CONFLICT * sd,
    level,
    isStandardised: plan.standardise !== null,
    enough: powerOfTenAbove(4 * level * level),
  });
}

function slopePriorConflict({ plan, fit }: Findings): Message | undefined {
  const slope = Math.max(mean(fit.draws.selected.m0), -mean(fit.draws.selected.m1));
  if (slope <= CONFLICT * Math.sqrt(plan.prior.slopeVariance)) return undefined;
  return message('slope-prior-conflict', { slope, enough: powerOfTenAbove(10 * slope * slope) });
}

function variancePriorConflict({ plan, problem, fit }: Findings): Message | undefined {
  const { internal } = problem.studies;
  const spread = standardDeviation(valuesBetween(internal, -Infinity, Infinity)) || 0;
  const sigma = Math.min(spread, mean(fit.draws.none.sigmaInternal));
  // The prior adds 2·rate to a sum of squares of about n·σ².
  const share =
    (2 * plan.prior.gammaRate) / ((countObservations(internal) + 2 * plan.prior.gammaShape) * sigma * sigma);
  if (share < 0.1) return undefined;
  return message('variance-prior-conflict', { spread, isStandardised: plan.standardise !== null });
}

function turningPointConflict({ plan, result }: Findings): Message | undefined {
  const { mean: centre, sd } = plan.prior.turningPoint;
  const { median } = result.analyses.selected.turningPoint as Summary;
  if (Math.abs(median - centre) <= 2.5 * sd && median > Math.min(0.05, centre - sd)) return undefined;
  return message('turning-point-conflict', { median, centre, sd });
}

function defiedSlopes({ slopeSupport }: HermiteFindings): Message | undefined {
  const faults = slopeSupport.flatMap(({ risesAtStart, fallsAtTurn }, index) => [
    ...(risesAtStart < UNLIKELY ? [{ study: STUDY_NAMES[index], at: 'start' } as const] : []),
    ...(fallsAtTurn < UNLIKELY ? [{ study: STUDY_NAMES[index], at: 'turn' } as const] : []),
  ]);
  return faults.length > 0 ? message('slope-constraints', { faults }) : undefined;
}

function robustSuggested({ result: { residualShares } }: Findings): Message | undefined {
  if (!residualShares || residualShares.likelihoodRatio < TELLING_RATIO) return undefined;
  const notable = (share: number): number | undefined => (share >= NOTABLE_SHARE ? share : undefined);
  const subjectShare = notable(residualShares.subjectShare);
  const noiseShare = notable(residualShares.noiseShare);
  return (subjectShare ?? noiseShare) ? message('robust-suggested', { subjectShare, noiseShare }) : undefined;
}

function unsettledQuadrature({ result: { numericalError, chains } }: Findings): Message | undefined {
  if (chains || numericalError.logEvidence <= TOLERATED_ERROR) return undefined;
  return message('numerical-error', { inclusionError: numericalError.inclusion });
}

const WARNERS: Warner<HermiteFindings>[] = [
  levelPriorConflict,
  slopePriorConflict,
  variancePriorConflict,
  turningPointConflict,
  defiedSlopes,
  nobodySelected,
  uninformativeSelection,
  robustSuggested,
  unreachedYears,
  unsettledQuadrature,
  ...SAMPLER_WARNERS,
];

export async function reviewHermite(problem: HermiteProblem, plan: CommonPlan, fit: Fit, work: Work): Promise<Review> {
  const slopeSupport = await work.map(slopeSupportTask, problem, [
    { members: [], withInternal: true },
    { members: [...problem.studies.external.keys()], withInternal: false },
  ]);
  return { extras: {}, warnings: (result) => warningsFrom(WARNERS, { plan, problem, fit, result, slopeSupport }) };
}
