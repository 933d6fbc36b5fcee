import { accountOf } from '../data/account.ts';
import type { DataSet } from '../data/data-set.ts';
import type { Draws } from '../model/draws.ts';
import { PREDICTIVE_REPLICATES } from '../model/predictive-check.ts';
import { maskOf, membersOf } from '../model/selection.ts';
import { STUDY_NAMES } from '../model/study.ts';
import { drawAnalyses } from './draw-analyses.ts';
import { enumerateSubsets } from './enumerate-subsets.ts';
import type { AnalysisWork, Fit } from './fit.ts';
import type { Plan } from './plan.ts';
import { prepareProblem, type Problem } from './problem.ts';
import { resultHashOf } from './result-hash.ts';
import { ANALYSIS_NAMES, byAnalysis, type LogEvidence, type RunOutput, type SelectionResult } from './result.ts';
import { warningsOf } from './warnings.ts';

const TOP_SUBSETS = 10;

/** Both steps of BASE. */
export async function fitProblem(problem: Problem, plan: Plan, work: AnalysisWork): Promise<Fit> {
  const selection = await enumerateSubsets(problem, plan.prior.inclusion, work.part(0, 0.85));
  return {
    ...selection,
    draws: await drawAnalyses(problem, selection, plan.draws, work.part(0.85, 1, 'Drawing from the posterior')),
  };
}

function namedSelection(fit: Fit, externalSubjects: string[], positions: readonly number[]): SelectionResult {
  const namesOf = (members: readonly number[]): string[] =>
    externalSubjects.filter((_, index) => members.includes(positions[index]));
  return {
    externalSubjects,
    inclusion: positions.map((position) => fit.inclusion[position]),
    representative: namesOf(fit.representative),
    topSubsets: fit.subsets
      .slice(0, TOP_SUBSETS)
      .map(({ members, probability }) => ({ subjects: namesOf(members), probability })),
    information: fit.information,
  };
}

function inSubjectOrder({ joint, external }: LogEvidence, positions: readonly number[]): LogEvidence {
  const masks = joint.map((_, mask) => maskOf(membersOf(mask).map((index) => positions[index])));
  return { joint: masks.map((mask) => joint[mask]), external: masks.map((mask) => external[mask]) };
}

function firstDraws(draws: Draws, count: number): Draws {
  return Object.fromEntries(Object.entries(draws).map(([name, column]) => [name, column.slice(0, count)]));
}

export async function runAnalysis(data: DataSet, plan: Plan, work: AnalysisWork): Promise<RunOutput> {
  const { problem, positions } = prepareProblem(data, plan);
  const fit = await fitProblem(problem, plan, work.part(0, 0.95));

  const members = fit.representative;
  const replicated = firstDraws(fit.draws.selected, PREDICTIVE_REPLICATES);
  const checkedStudies = members.length > 0 ? STUDY_NAMES : (['internal'] as const);
  const alone = [
    { members: [], withInternal: true },
    { members: [...positions.keys()], withInternal: false },
  ];
  const [summaries, [internal, external], slopeSupport, [residualShares]] = await Promise.all([
    work.part(0.95, 1, 'Summarising').map(
      'summarise',
      problem,
      ANALYSIS_NAMES.map((name) => fit.draws[name]),
    ),
    work.unreported().map(
      'predictiveCheck',
      problem,
      checkedStudies.map((study) => ({ study, members, draws: replicated })),
    ),
    work.unreported().map('slopeSupport', problem, alone),
    work.unreported().map('residualShares', problem, plan.model === 'published' ? [undefined] : []),
  ]);

  const analyses = byAnalysis((_, index) => summaries[index]);
  const result = {
    resultHash: resultHashOf(fit, analyses),
    selection: namedSelection(
      fit,
      data.external.map(({ subject }) => subject),
      positions,
    ),
    analyses,
    predictiveCheck: { internal, external },
    residualShares: residualShares ?? undefined,
    numericalError: fit.numericalError,
    data: accountOf(data),
    model: problem.model,
    scales: problem.scales,
  };
  const warnings = warningsOf({ plan, problem, fit, result, slopeSupport });
  return {
    result: {
      warnings: warnings.map(({ message }) => message),
      warningCodes: warnings.map(({ code }) => code),
      ...result,
    },
    logEvidence: fit.logEvidence && inSubjectOrder(fit.logEvidence, positions),
    draws: fit.draws,
  };
}
