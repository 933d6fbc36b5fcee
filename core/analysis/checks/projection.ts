import * as z from 'zod';
import { inChunks } from '../../in-chunks.ts';
import { log10, pow } from '../../math/elementary.ts';
import { quantiles } from '../../math/summary.ts';
import { countDraws } from '../../model/draws.ts';
import { followUp, valuesBetween } from '../../model/study.ts';
import { STANDARD_ERRORS } from '../tolerances.ts';
import { computed, summaryFigures } from './common.ts';
import type { CheckDefinition, Checked } from './definition.ts';
import { choiceField, SIDES, type Fields, type Side } from './fields.ts';
import { thinned } from './prediction.ts';
import { STEP_YEARS, type CyclePoint, type Fall, type Projected } from './project-draws.ts';
import { cycleTimes, SCENARIO_FIELDS, treatedSide, usualScenario } from './scenario.ts';
import { projectCyclesTask, timesToFallTask } from './tasks.ts';

const FIELDS = {
  thresholds: {
    kind: 'numbers',
    flag: 'thresholds',
    label: 'Levels',
    schema: z.array(z.number()).min(1).max(6).optional(),
  },
  side: choiceField('side', 'Share of patients', SIDES, 'above'),
  ...SCENARIO_FIELDS,
} satisfies Fields;

export type ProjectionRequest = Projected['scenario'];

/** The steps in which the time of a crossing is searched for are at least this many. */
const LEAST_STEPS = 1000;

const FACTOR_ACTIVITY = /\bfactor[ -]?(IX|VIII|9|8|activity)\b|\bF-?(IX|VIII)\b/i;
/** Prophylaxis is commonly discussed at 2% of normal, and mild haemophilia runs from 5 to 40%. */
const FACTOR_LEVELS = [2, 5, 40];

/** For any other outcome there is no convention to go by, so they are round values that part the trial's patients. */
export function usualThresholds({ plan, result, data }: Checked): number[] {
  const names = [plan.outcome?.name ?? '', ...result.data.files.map(({ value }) => value)];
  if (names.some((name) => FACTOR_ACTIVITY.test(name))) return FACTOR_LEVELS;
  const late = valuesBetween(data.internal, followUp(data.internal) / 2, Infinity);
  const levels = quantiles(late, [0.1, 0.5, 0.9]);
  const gap = Math.min(levels[1] - levels[0], levels[2] - levels[1]) || Math.abs(levels[1]) || 1;
  const step = pow(10, Math.floor(log10(gap / 2)));
  return [...new Set(levels.map((level) => Number((step * Math.round(level / step)).toPrecision(10))))];
}

/** Cycles times draws. Past it the draws are thinned, though to no fewer than the least. */
const MOST_VALUES = 12_000_000;
const LEAST_DRAWS = 4000;

export interface ProjectionResult {
  cycles: CyclePoint[];
  /** One for each threshold. */
  falls: Fall[];
  /** When the mean rises above each, if the side below was asked for. */
  rises?: Fall[];
  draws: number;
}

/** Carries the stored draws to the horizon: the mean, the share of patients above each threshold, and the time to fall below it. */
export const projection: CheckDefinition<ProjectionRequest, ProjectionResult> = {
  title: 'Thresholds and waning',
  purpose: () =>
    'Carries the result to your model’s horizon: the share of patients above or below each level, and when the mean crosses it.',
  fields: FIELDS,
  defaults(checked, given) {
    const scenario = usualScenario(checked.plan);
    const stepYears = Math.min(STEP_YEARS, (given.horizonYears ?? scenario.horizonYears) / LEAST_STEPS);
    return { ...scenario, thresholds: usualThresholds(checked), stepYears };
  },
  suggestions: ({ plan }) => ({ side: treatedSide(plan) }),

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
    const crossingsFrom = (side: Side): Promise<Fall[]> =>
      work.part(0.7, 1, 'Timing the crossings').map(
        timesToFallTask,
        context,
        request.thresholds.map((threshold) => ({ threshold, side })),
      );
    const falls = await crossingsFrom('above');
    const rises = request.side === 'below' ? await crossingsFrom('below') : undefined;
    return computed({ cycles: cycles.flat(), falls, rises, draws: count });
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
