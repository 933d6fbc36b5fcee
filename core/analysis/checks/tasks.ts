import type { TaskTable } from '../../jobs/runner.ts';
import { RandomStream } from '../../math/random.ts';
import { summarise, type Summary } from '../../math/summary.ts';
import { countDraws, trendOf, type Draws } from '../../model/draws.ts';
import { subsetStream } from '../models/hermite/draw-analyses.ts';
import { engineFor } from '../models/hermite/engine-for.ts';
import { buildModel, type Problem } from '../problem.ts';
import type { TrendPoint } from '../result.ts';
import { projectCycles, timesToFall } from './project-draws.ts';

/** A weighted average of the mean curve over some times. */
export type Target = [time: number, weight: number][];

/** What workers do for the checks on an analysis. */
export const checkTasks = {
  summariseTargets(problem: Problem, { draws, targets }: { draws: Draws; targets: Target[] }): Summary[] {
    const trendAt = trendOf(buildModel(problem.model).curve, draws, problem.scales.internal);
    return targets.map((target) => {
      const sums = new Float64Array(countDraws(draws));
      for (const [time, weight] of target) trendAt(time).forEach((value, draw) => (sums[draw] += weight * value));
      return summarise(sums);
    });
  },

  /** The trend when borrowing from exactly these patients, with the random numbers that an analysis of them has. */
  trendGiven(
    problem: Problem,
    request: { members: number[]; times: number[]; count: number; level: number },
  ): TrendPoint[] {
    const { members, times, count, level } = request;
    const draws = engineFor(problem).draw(
      members,
      count,
      level,
      true,
      new RandomStream(problem.seed, subsetStream(members)),
    );
    const trendAt = trendOf(buildModel(problem.model).curve, draws, problem.scales.internal);
    return times.map((year) => ({ year, ...summarise(trendAt(year)) }));
  },

  projectCycles,
  timesToFall,
} satisfies TaskTable;
