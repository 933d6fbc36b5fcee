import * as z from 'zod';
import { inChunks } from '../../jobs/work.ts';
import { countDraws } from '../../model/draws.ts';
import { STANDARD_ERRORS } from '../computation.ts';
import { computed, summaryFigures } from './common.ts';
import type { CheckDefinition } from './definition.ts';
import type { AnswersTo, Fields } from './fields.ts';
import { thinned } from './prediction.ts';
import type { CyclePoint, Fall } from './project-draws.ts';
import { cycleTimes, SCENARIO_FIELDS } from './scenario.ts';
import { projectCyclesTask, timesToFallTask } from './tasks.ts';

const FIELDS = {
  thresholds: {
    kind: 'numbers',
    flag: 'thresholds',
    label: 'Levels',
    schema: z.array(z.number()).min(1).max(6).default([2, 5, 40]),
  },
  ...SCENARIO_FIELDS,
} satisfies Fields;

export type ProjectionRequest = AnswersTo<typeof FIELDS>;

/** Cycles times draws. Past it the draws are thinned, though to no fewer than the least. */
const MOST_VALUES = 12_000_000;
const LEAST_DRAWS = 4000;

export interface ProjectionResult {
  cycles: CyclePoint[];
  /** One for each threshold. */
  falls: Fall[];
  draws: number;
}

/** Carries the stored draws to the horizon: the mean, the share of patients above each threshold, and the time to fall below it. */
export const projection: CheckDefinition<ProjectionRequest, ProjectionResult> = {
  title: 'Thresholds and waning',
  purpose: () =>
    'Carries the result to your model’s horizon: the share of patients above each level, and when the mean falls below it.',
  fields: FIELDS,

  async compute({ request, parent }, work) {
    const { result, draws: stored } = parent();
    const times = cycleTimes(request);
    const count = Math.min(
      countDraws(stored[request.analysis]),
      Math.max(LEAST_DRAWS, Math.floor(MOST_VALUES / times.length)),
    );
    const fitted = { model: result.model, scales: result.scales };
    const context = { ...fitted, draws: thinned(stored[request.analysis], fitted, count), scenario: request };
    const cycles = await work
      .part(0, 0.7, 'Projecting')
      .map(projectCyclesTask, context, inChunks(times, Math.ceil(times.length / 24)));
    const falls = await work.part(0.7, 1, 'Timing the falls').map(timesToFallTask, context, request.thresholds);
    return computed({ cycles: cycles.flat(), falls, draws: count });
  },

  figures: ({ cycles, falls, draws }) => [
    ...cycles.flatMap(({ mean, above }, k) =>
      [mean, ...above].flatMap((summary, j) => summaryFigures(`quantity ${j + 1} in cycle ${k}`, summary, draws)),
    ),
    ...falls.map(({ byHorizon }, k) => ({
      name: `the chance of falling below threshold ${k + 1}`,
      value: byHorizon,
      tolerance: STANDARD_ERRORS / 2 / Math.sqrt(draws),
    })),
  ],
};
