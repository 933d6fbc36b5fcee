import { mean, standardDeviation } from '../math/summary.ts';
import type { SlopeSupport } from '../model/hermite/exact/engine.ts';
import { CLEAR_ODDS } from '../model/selection-information.ts';
import { countObservations, followUp, STUDY_NAMES, valuesBetween } from '../model/study.ts';
import { counted, fixed, listed, percent, significant } from '../wording.ts';
import type { Fit } from './fit.ts';
import { CHAIN_CHECKS } from './models/hermite/chains/warnings.ts';
import { TOLERATED_ERROR } from './models/hermite/enumerate-subsets.ts';
import type { Plan } from './plan.ts';
import type { Problem } from './problem.ts';
import type { RunResult, Warning } from './result.ts';
import { wholeYears } from './summarise-draws.ts';

export interface Findings {
  plan: Plan;
  problem: Problem;
  fit: Fit;
  result: Omit<RunResult, 'warnings' | 'warningCodes'>;
  /** For the internal study alone, and for the external study alone. */
  slopeSupport: SlopeSupport[];
}

/** Beyond this many prior standard deviations, the prior and the data disagree. */
const CONFLICT = 2;
const UNLIKELY = 0.025;
/** A visit this close to a whole year, in years, counts as reaching it. */
const VISIT_WINDOW = 0.1;
/** The 99% point of chi-squared on 2 degrees of freedom; chance gives less still, as a share cannot be negative. */
const TELLING_RATIO = 9.21;
const NOTABLE_SHARE = 0.02;

function powerOfTenAbove(value: number): number {
  return 10 ** Math.ceil(Math.log10(value));
}

function levelPriorConflict({ plan, problem }: Findings): string | undefined {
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
  return (
    `The prior conflicts with the scale of the data. It expects levels within ±${significant(CONFLICT * sd)}, but the ${plan.standardise ? 'standardised ' : ''}values lie near ${significant(level)}, ` +
    `so it pulls the long-term trend towards ${plan.standardise ? 'the early average' : 'zero'} and intervals may miss the truth. ` +
    `Raise "prior.levelVariance" to ${powerOfTenAbove(4 * level * level)} or more${plan.standardise ? '' : ', or standardise'}.`
  );
}

function slopePriorConflict({ plan, fit }: Findings): string | undefined {
  const slope = Math.max(mean(fit.draws.selected.m0), -mean(fit.draws.selected.m1));
  if (slope <= CONFLICT * Math.sqrt(plan.prior.slopeVariance)) return undefined;
  return `The prior conflicts with the slopes in the data, which reach ${significant(slope)} a year on the fitted scale, so it flattens the curve. Raise "prior.slopeVariance" to ${powerOfTenAbove(10 * slope * slope)} or more.`;
}

function variancePriorConflict({ plan, problem, fit }: Findings): string | undefined {
  const { internal } = problem.studies;
  const spread = standardDeviation(valuesBetween(internal, -Infinity, Infinity)) || 0;
  const sigma = Math.min(spread, mean(fit.draws.none.sigmaInternal));
  // The prior adds 2·rate to a sum of squares of about n·σ².
  const share =
    (2 * plan.prior.gammaRate) / ((countObservations(internal) + 2 * plan.prior.gammaShape) * sigma * sigma);
  if (share < 0.1) return undefined;
  return `The prior conflicts with the scale of the data. The values vary by only about ${significant(spread, 2)}, so the prior on the variances widens every interval. Lower "prior.gammaRate"${plan.standardise ? '' : ', use a smaller unit, or standardise'}.`;
}

function turningPointConflict({ plan, result }: Findings): string | undefined {
  const { mean: centre, sd } = plan.prior.turningPoint;
  const { median } = result.analyses.selected.turningPoint;
  if (Math.abs(median - centre) <= 2.5 * sd && median > Math.min(0.05, centre - sd)) return undefined;
  return `The data put the turning point at ${significant(median, 2)} years, far from the prior's ${centre} (SD ${sd}). Check the unit of time, and whether "prior.turningPoint" suits this outcome.`;
}

function defiedSlopes({ slopeSupport }: Findings): string | undefined {
  const faults = slopeSupport.flatMap(({ risesAtStart, fallsAtTurn }, index) => [
    ...(risesAtStart < UNLIKELY ? [`the ${STUDY_NAMES[index]} study falls at first`] : []),
    ...(fallsAtTurn < UNLIKELY ? [`the ${STUDY_NAMES[index]} study is still rising at the turning point`] : []),
  ]);
  if (faults.length === 0) return undefined;
  return (
    `The data defy the slope constraints. The curve must rise at first and fall at its turning point, but when fitted freely ${listed(faults)}. ` +
    'Look at the curve over the data before using it. Early values raised by other treatment can be left out with a "window" step; an outcome that does not rise and then wane does not suit this model.'
  );
}

function nobodySelected({ fit }: Findings): string | undefined {
  if (fit.draws.selected.borrowed.some((count) => count > 0)) return undefined;
  return (
    `Nobody is selected: the highest inclusion probability is ${percent(Math.max(...fit.inclusion))}, so "selected" borrows nothing and equals "none". ` +
    'Report "averaged" beside it, and check that both studies use the same unit and the same time zero.'
  );
}

function unreachedYears({ plan, problem, fit }: Findings): string | undefined {
  const { internal, external } = problem.studies;
  const reach = followUp([...internal, ...fit.representative.map((member) => external[member])]);
  const years = wholeYears(plan.plateauYears).filter((year) => year > reach + VISIT_WINDOW);
  if (years.length === 0) return undefined;
  const span =
    years.length > 2
      ? `years ${years[0]} to ${years.at(-1)}`
      : `${years.length > 1 ? 'years' : 'year'} ${listed(years)}`;
  return (
    `No borrowed or internal patient reached ${span}: the last such visit is at ${significant(reach, 2)} years. ` +
    'From there on, the trend rests on the assumed shape of the curve and not on data. Present it as an extrapolation, and try other values of "plateauYears".'
  );
}

function robustSuggested({ result: { residualShares } }: Findings): string | undefined {
  if (!residualShares || residualShares.likelihoodRatio < TELLING_RATIO) return undefined;
  const { subjectShare, noiseShare } = residualShares;
  const parts = [
    ...(subjectShare >= NOTABLE_SHARE ? [`a lasting patient effect (${percent(subjectShare)} of the variance)`] : []),
    ...(noiseShare >= NOTABLE_SHARE ? [`assay noise (${percent(noiseShare)} of the variance)`] : []),
  ];
  if (parts.length === 0) return undefined;
  return (
    `The internal patients show ${listed(parts)}, which the published model leaves out. Its intervals are then too narrow, and its selection too sure. ` +
    'Run again with "model" set to "robust", and report that beside this.'
  );
}

function uninformativeSelection({ plan, fit: { information, inclusion } }: Findings): string | undefined {
  if (!information.hardlyMoved) return undefined;
  return (
    `The data hardly moved the selection from its prior of ${percent(plan.prior.inclusion)}: an inclusion probability moved by ${fixed(information.meanShift, 2)} on average, ` +
    `and the odds changed ${CLEAR_ODDS}-fold or more for ${information.clearlyMoved} of ${counted(inclusion.length, 'patient')}. ` +
    'Do not present the selection as a safeguard against patients who differ. Quote "averaged" rather than "selected", and justify borrowing on clinical grounds.'
  );
}

function unsettledQuadrature({ result: { numericalError, chains } }: Findings): string | undefined {
  if (chains || numericalError.logEvidence <= TOLERATED_ERROR) return undefined;
  return `The computation did not settle: inclusion probabilities may be out by ${significant(numericalError.inclusion, 2)}. Look for patients whose values never change or lie far from the rest, and try standardising.`;
}

const CHECKS: Record<string, (findings: Findings) => string | undefined> = {
  'level-prior-conflict': levelPriorConflict,
  'slope-prior-conflict': slopePriorConflict,
  'variance-prior-conflict': variancePriorConflict,
  'turning-point-conflict': turningPointConflict,
  'slope-constraints': defiedSlopes,
  'nobody-selected': nobodySelected,
  'selection-uninformative': uninformativeSelection,
  'robust-suggested': robustSuggested,
  'years-unreached': unreachedYears,
  'numerical-error': unsettledQuadrature,
  ...CHAIN_CHECKS,
};

export function warningsOf(findings: Findings): Warning[] {
  const ofModel = Object.entries(CHECKS).flatMap(([code, check]) => {
    const message = check(findings);
    return message ? [{ code, message }] : [];
  });
  return [...ofModel, ...findings.result.data.warnings.map((message) => ({ code: 'data', message }))];
}
