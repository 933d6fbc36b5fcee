import { defineTask } from '../../jobs/task.ts';
import type { Summary } from '../../math/summary.ts';
import type { Draws } from '../../model/draws.ts';
import { meanAt, summariseMeanAt, summariseOutcome } from '../../model/posterior.ts';
import { modelNamed, posteriorOf } from '../models/lookup.ts';
import type { Fitted, Problem } from '../problem.ts';
import type { TrendPoint } from '../result.ts';
import { projectCycles, timesToFall } from './project-draws.ts';

/** A weighted average of the mean curve over some times. */
export type Target = [time: number, weight: number][];

export function summariseTargets(fitted: Fitted, { draws, targets }: { draws: Draws; targets: Target[] }): Summary[] {
  const posterior = posteriorOf(fitted, draws);
  return targets.map((target) => {
    const sums = new Float64Array(posterior.count);
    for (const [time, weight] of target)
      meanAt(posterior, time).forEach((value, draw) => (sums[draw] += weight * value));
    return summariseOutcome(sums, posterior.transform);
  });
}

export const summariseTargetsTask = defineTask('summariseTargets', summariseTargets);

/** The trend when borrowing from exactly these patients. */
export const trendGivenTask = defineTask(
  'trendGiven',
  (problem: Problem, request: { members: number[]; times: number[]; count: number; level: number }): TrendPoint[] => {
    const { members, times, count, level } = request;
    const posterior = posteriorOf(problem, modelNamed(problem.model.name).drawGiven(problem, members, count, level));
    return times.map((year) => ({ year, ...summariseMeanAt(posterior, year) }));
  },
);

export const projectCyclesTask = defineTask('projectCycles', projectCycles);
export const timesToFallTask = defineTask('timesToFall', timesToFall);

/** What workers do for the checks on an analysis. */
export const CHECK_TASKS = [summariseTargetsTask, trendGivenTask, projectCyclesTask, timesToFallTask];
