import { accountOf } from '../data/account.ts';
import type { DataSet } from '../data/data-set.ts';
import { evenlySpaced } from '../evenly-spaced.ts';
import type { Work } from '../jobs/work.ts';
import { pow } from '../math/elementary.ts';
import { mean } from '../math/summary.ts';
import { worded } from '../messages/message.ts';
import { countDraws, joinDraws, type Draws } from '../model/draws.ts';
import { PREDICTIVE_REPLICATES } from '../model/predictive-check.ts';
import { maskOf, membersOf } from '../model/selection.ts';
import { STUDY_NAMES, type StudyName } from '../model/study.ts';
import { transformOf } from '../model/transforms.ts';
import { onceFor } from '../once-for.ts';
import { axisOf } from '../time-axis.ts';
import { atTrialLevel } from './at-trial-level.ts';
import { comparabilityOf } from './comparability.ts';
import { inflated } from './convergence.ts';
import type { Fit } from './fit.ts';
import { idleWaning } from './idle-waning.ts';
import { misfitsOf } from './misfit.ts';
import { fitProblem, hasSay, modelNamed } from './models/lookup.ts';
import { observedShares } from './observed-shares.ts';
import { leadingAnalysis, type Plan } from './plan.ts';
import { prepareProblem, type PreparedProblem } from './prepare-problem.ts';
import type { Problem } from './problem.ts';
import { resultHashOf } from './result-hash.ts';
import {
  ANALYSIS_NAMES,
  byAnalysis,
  type AnalysisName,
  type AnalysisResult,
  type RunOutput,
  type SelectionResult,
  type TrendError,
} from './result.ts';
import { setAsideOf } from './set-aside.ts';
import { SHARE_DRAWS } from './share-check.ts';
import { durabilityTask, predictiveCheckTask, shareCheckTask, summariseTask } from './summary-tasks.ts';
import { horizonTimes } from './times.ts';
import { flatTail, lateDepartures, meanBeyondData, poorFit, poorShares, skewedMean, warningsFrom } from './warnings.ts';

const TOP_SUBSETS = 10;

/** A subset that was drawn fewer times than this may be far less probable than its share of the draws. */
const FEWEST_VISITS = 10;

function namedSelection(
  fit: Fit,
  externalSubjects: string[],
  { problem, positions }: PreparedProblem,
): SelectionResult {
  const namesOf = (members: readonly number[]): string[] => {
    const isMember = new Set(members);
    return externalSubjects.filter((_, index) => isMember.has(positions[index]));
  };
  const { studiesDiffer } = fit;
  const least = fit.subsetSampling ? FEWEST_VISITS / fit.subsetSampling.keptSubsets : 0;
  return {
    externalSubjects,
    inclusion: picked(fit.inclusion, positions),
    inclusionError: fit.inclusionError && picked(fit.inclusionError, positions),
    representative: namesOf(fit.representative),
    topSubsets: fit.subsets
      .slice(0, TOP_SUBSETS)
      .filter(({ probability }) => probability >= least)
      .map(({ members, probability }) => ({ subjects: namesOf(members), probability })),
    information: fit.information,
    priorInclusion: fit.priorInclusion,
    studies: studiesDiffer && problem.names.studies.map(({ name, study }) => ({ name, differs: studiesDiffer[study] })),
    trialDeparts: fit.trialDeparts,
  };
}

function picked(values: readonly number[], positions: readonly number[]): number[] {
  return positions.map((position) => values[position]);
}

/** Lists by bit mask, with the bits moved from the problem's order of patients to the data's. */
function inSubjectOrder<Key extends string>(
  lists: Record<Key, number[]>,
  positions: readonly number[],
): Record<Key, number[]> {
  const masks = Array.from({ length: pow(2, positions.length) }, (_, mask) =>
    maskOf(picked(positions, membersOf(mask))),
  );
  const entries = Object.entries<number[]>(lists).map(([key, values]) => [key, picked(values, masks)]);
  return Object.fromEntries(entries) as Record<Key, number[]>;
}

/** Too many are thinned evenly by their level. A sample that lay high or low by chance would seem to fit poorly throughout. */
function membersToReplicate({ studies }: Problem, selected: number[], most = Infinity): number[] {
  if (selected.length <= most) return selected;
  const levels = studies.external.map(({ values }) => mean(values));
  return [
    ...evenlySpaced(
      selected.toSorted((a, b) => levels[a] - levels[b]),
      most,
    ),
  ];
}

/** The first draws that suit a study. Chains choose their own subsets, so some of theirs may borrow from nobody. */
function drawsToReplicate(draws: Draws, study: StudyName): Draws {
  const suitable: number[] = [];
  for (let draw = 0; draw < countDraws(draws) && suitable.length < PREDICTIVE_REPLICATES; draw++)
    if (study === 'internal' || draws.borrowed[draw] > 0) suitable.push(draw);
  return joinDraws([draws], Int32Array.from(suitable));
}

/** A copy, since a view would send the whole of each column to a worker. */
function firstDraws(draws: Draws, most: number): Draws {
  return joinDraws(
    [draws],
    new Int32Array(Math.min(most, countDraws(draws))).map((_, draw) => draw),
  );
}

/** Summaries take the draws for independent, which those of chains, or from a sample of subsets, are not. */
function monteCarloErrorOf(
  { chains, subsetSampling }: Fit,
  name: AnalysisName,
  { forecastDraws = 0 }: AnalysisResult,
  ifIndependent: TrendError[],
): TrendError[] {
  if (chains) {
    const diagnosed = new Map(chains.diagnostics[name].map(({ year, monteCarloError }) => [year, monteCarloError]));
    return ifIndependent.map((error) => ({ ...error, ...diagnosed.get(error.year) }));
  }
  if (!subsetSampling || name !== 'averaged') return ifIndependent;
  // An upper bound: it would be reached if all of the variance lay between subsets.
  const factor = Math.sqrt(1 + forecastDraws / subsetSampling.effectiveSubsets);
  return ifIndependent.map((error) => inflated(error, factor));
}

/** `before` is the selection that another release made, when its run is replayed. */
export async function runAnalysis(data: DataSet, plan: Plan, work: Work, before?: SelectionResult): Promise<RunOutput> {
  const { problem, positions } = prepareProblem(data, plan);
  if (before) {
    const chosen = new Set(before.representative);
    problem.selectedBefore = positions.filter((_, k) => chosen.has(before.externalSubjects[k]));
  }
  const summaryOf = onceFor(async (draws: Draws) => (await work.unreported().map(summariseTask, problem, [draws]))[0]);
  // A failure is met below, where the summary is awaited.
  const summariseEarly = (draws: Draws): void => void summaryOf(draws).catch(() => undefined);
  const fit = await fitProblem(problem, plan, work.part(0, 0.95), summariseEarly);

  const model = modelNamed(plan.model);
  const members = membersToReplicate(problem, fit.representative, model.mostReplicated);
  const isBorrowing = members.length > 0 && fit.draws.selected.borrowed.some((count) => count > 0);
  const checkedStudies = isBorrowing ? STUDY_NAMES : (['internal'] as const);
  const leading = leadingAnalysis(plan);
  const observed = observedShares(data.internal, axisOf(plan), plan.response?.level);
  const shareJobs = observed.length > 0 ? [{ draws: firstDraws(fit.draws[leading], SHARE_DRAWS), observed }] : [];
  const responseJobs = problem.assumptions.response ? [{ draws: fit.draws[leading], times: horizonTimes(plan) }] : [];
  // The longest jobs go first, so that the workers end together.
  const [[durability], [internal, external], review, summaries, [shareCheck]] = await Promise.all([
    work.unreported().map(durabilityTask, problem, responseJobs),
    work.unreported().map(
      predictiveCheckTask,
      problem,
      checkedStudies.map((study) => ({ study, members, draws: drawsToReplicate(fit.draws.selected, study) })),
    ),
    model.review(problem, plan, fit, work.unreported()),
    work.part(0.95, 1, 'Summarising').all(ANALYSIS_NAMES.map((name) => summaryOf(fit.draws[name]))),
    work.unreported().map(shareCheckTask, problem, shareJobs),
  ]);

  const analyses = byAnalysis((name, index) => ({
    ...summaries[index],
    monteCarloError: monteCarloErrorOf(fit, name, summaries[index], summaries[index].monteCarloError),
    reportedError: monteCarloErrorOf(fit, name, summaries[index], summaries[index].reportedError),
  }));
  const selection = namedSelection(
    fit,
    data.external.map(({ subject }) => subject),
    { problem, positions },
  );
  const isKept = new Set(fit.representative);
  const setAside = setAsideOf(
    { internal: data.internal, external: atTrialLevel(data.external, { ...review.extras, scales: problem.scales }) },
    positions.map((position) => isKept.has(position)),
    analyses[leading].curve,
    transformOf(plan),
  );
  const result = {
    resultHash: resultHashOf(fit, analyses, model, durability),
    selection,
    analyses,
    durability,
    assumptions: problem.assumptions,
    predictiveCheck: { internal, external },
    shareCheck,
    setAside,
    ...review.extras,
    numericalError: fit.numericalError,
    chains: fit.chains && {
      ...fit.chains,
      selectionMean: picked(fit.chains.selectionMean, positions),
      selectionSd: picked(fit.chains.selectionSd, positions),
    },
    subsetSampling: fit.subsetSampling,
    comparability: comparabilityOf(data, selection.representative),
    data: accountOf(data),
    model: problem.model,
    scales: problem.scales,
  };
  const findings = { plan, problem, fit, result, data, hasTails: hasSay(plan.model, 'tail') };
  const found = [
    ...review.warnings(result),
    ...warningsFrom([poorFit, poorShares, flatTail, idleWaning, lateDepartures, skewedMean, meanBeyondData], findings),
  ];
  // What was said before the run is kept, unless the fit has since measured the same thing.
  const misfits = misfitsOf(data, plan, problem).filter(({ code }) => !found.some((warning) => warning.code === code));
  const ofModel = [...misfits, ...found];
  const messages = [...ofModel, ...result.data.messages];
  return {
    result: {
      warnings: messages.map((warning) => worded(warning)),
      warningCodes: messages.map(({ code }, k) => (k < ofModel.length ? code : 'data')),
      messages,
      ...result,
    },
    logEvidence: fit.logEvidence && inSubjectOrder(fit.logEvidence, positions),
    logPredictive: fit.logPredictive && inSubjectOrder(fit.logPredictive, positions),
    draws: fit.draws,
    trialVisits: problem.trialVisits,
    streams: fit.streams,
  };
}
