import { defineTask } from '../jobs/task.ts';
import { RandomStream } from '../math/random.ts';
import type { Draws } from '../model/draws.ts';
import { predictiveCheck, type PredictiveCheck } from '../model/predictive-check.ts';
import { scaleOf } from '../model/scale.ts';
import type { StudyName } from '../model/study.ts';
import { durabilityOf } from './durability.ts';
import { forecasterOf, modelNamed, posteriorOf } from './models/lookup.ts';
import type { ObservedShare } from './observed-shares.ts';
import type { Problem } from './problem.ts';
import type { AnalysisResult } from './result.ts';
import { checkShares } from './share-check.ts';
import { summarisePosterior } from './summarise-posterior.ts';

export const summariseTask = defineTask('summarise', (problem: Problem, draws: Draws): AnalysisResult =>
  summarisePosterior(forecasterOf(problem, draws), modelNamed(problem.model.name).parameters, problem.reportYears),
);

export const durabilityTask = defineTask(
  'durability',
  (problem: Problem, { draws, times }: { draws: Draws; times: number[] }) =>
    durabilityOf(forecasterOf(problem, draws), [...problem.reportYears, ...times]),
);

export const shareCheckTask = defineTask(
  'shareCheck',
  (problem: Problem, { draws, observed }: { draws: Draws; observed: ObservedShare[] }) =>
    checkShares(forecasterOf(problem, draws), observed),
);

export const predictiveCheckTask = defineTask(
  'predictiveCheck',
  (
    problem: Problem,
    { study, members, draws }: { study: StudyName; members: number[]; draws: Draws },
  ): PredictiveCheck => {
    const { internal, external } = problem.studies;
    const patients = study === 'internal' ? internal : members.map((member) => external[member]);
    const random = new RandomStream(problem.seed, `predictive/${study}`, 'ziggurat');
    return predictiveCheck(posteriorOf(problem, draws), study, patients, scaleOf(problem.scales[study]), random);
  },
);

/** What workers do after any model's fit. */
export const SUMMARY_TASKS = [summariseTask, durabilityTask, shareCheckTask, predictiveCheckTask];
