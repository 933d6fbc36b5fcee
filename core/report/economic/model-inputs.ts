import { withoutAbsent } from '../../analysis/checks/fields.ts';
import { predictionOf, sharesBeyond, thinned, type Prediction } from '../../analysis/checks/prediction.ts';
import { usualThresholds } from '../../analysis/checks/projection.ts';
import { cycleTimes, usualScenario, type Scenario } from '../../analysis/checks/scenario.ts';
import { ledBy } from '../../analysis/dossier-plan.ts';
import { posteriorOf } from '../../analysis/models/lookup.ts';
import { leadingAnalysis } from '../../analysis/plan.ts';
import type { RunResult } from '../../analysis/result.ts';
import { InputError } from '../../errors.ts';
import { mean } from '../../math/summary.ts';
import { countDraws, joinDraws, type Draws } from '../../model/draws.ts';
import { curveMeanAt } from '../../model/posterior.ts';
import { transformOf } from '../../model/transforms.ts';
import { counted, quoted } from '../../wording.ts';
import { scenarioRows, type ScenarioRow } from '../dossier/scenario-rows.ts';
import type { AnalysisView, RunView } from '../views.ts';
import type { EconomicOptions } from './options.ts';

const USUAL_DRAWS = 1000;

/** Excel's own limits, and about the most numbers that it opens on an ordinary computer. */
const MOST = { rows: 1_048_575, cells: 30_000_000 };

/** A band of the outcome, from its lower level up to but not including the next. */
export interface HealthState {
  name: string;
  band: string;
}

export interface ScenarioInputs {
  name: string;
  view: RunView<RunResult>;
  /** For each cycle: the posterior mean of the mean, and then the share in each state. */
  deterministic: number[][];
  /** The exported draws at each cycle. Computed on demand, as they are large. */
  predictions(): Prediction[];
}

/** All that an economic model takes from a dossier. */
export interface ModelInputs {
  scenarios: ScenarioInputs[];
  /** In years. */
  times: number[];
  thresholds: number[];
  states: HealthState[];
  draws: number;
  course: Scenario;
}

function statesOf(thresholds: readonly number[], names?: readonly string[]): HealthState[] {
  const bands = [
    `Below ${thresholds[0]}`,
    ...thresholds.map((level, k) =>
      k + 1 < thresholds.length ? `${level} to below ${thresholds[k + 1]}` : `${level} or more`,
    ),
  ];
  if (names && (names.length !== bands.length || new Set(names).size < names.length || names.includes('')))
    throw new InputError(
      `These levels make ${bands.length} health states (${bands.join('; ')}). Give each a name of its own, from the lowest up, or give no names.`,
    );
  return bands.map((band, k) => ({ name: names?.[k] ?? band, band }));
}

/** Differences of the shares below each level, so that they sum to 1. */
export function stateShares(sharesBelow: readonly number[]): number[] {
  return [...sharesBelow, 1].map((share, k) => share - (sharesBelow[k - 1] ?? 0));
}

function checkSize(scenarios: number, draws: number, cycles: number): void {
  const cells = scenarios * (2 * draws + 10) * cycles;
  if (cells <= MOST.cells && scenarios * Math.max(draws, cycles) <= MOST.rows) return;
  const fitting = Math.floor(Math.min(MOST.cells / (2 * scenarios * cycles) - 5, MOST.rows / scenarios));
  throw new InputError(
    `${counted(scenarios, 'scenario')} of ${counted(draws, 'draw')} over ${counted(cycles, 'cycle')} make a workbook too large for Excel. ` +
      `Choose a longer cycle or a shorter horizon${fitting >= 100 ? `, or at most ${counted(fitting, 'draw')}` : ''}. One run's draws can also be saved as CSV, which has no such limit.`,
  );
}

/** The places of the draws, from the lowest plateau to the highest. */
function plateauOrder(draws: Draws, result: RunResult): number[] {
  const plateau = curveMeanAt(posteriorOf(result, draws), result.model.plateauYears);
  return [...plateau.keys()].sort((a, b) => plateau[a] - plateau[b]);
}

/** A draw that is high in the base case is as high in the scenario, so that their difference is not sampling noise. */
function alignedDraws(
  { plan, result, arrays }: RunView<RunResult>,
  count: number,
  baseOrder?: readonly number[],
): Draws {
  const draws = thinned(arrays()[leadingAnalysis(plan)], result, count);
  if (!baseOrder) return draws;
  const order = new Int32Array(count);
  plateauOrder(draws, result).forEach((draw, rank) => (order[baseOrder[rank]] = draw));
  return joinDraws([draws], order);
}

/** Past the plateau, with no waning, every cycle has the same prediction, which need be averaged only once. */
function perPrediction<Value>(
  predictionAt: (time: number) => Prediction,
  valueOf: (prediction: Prediction) => Value,
): (time: number) => Value {
  let last: { prediction: Prediction; value: Value } | undefined;
  return (time) => {
    const prediction = predictionAt(time);
    if (last?.prediction !== prediction) last = { prediction, value: valueOf(prediction) };
    return last.value;
  };
}

function scenarioInputs(
  { name, view }: ScenarioRow,
  exported: Draws,
  { times, thresholds, course }: Omit<ModelInputs, 'scenarios'>,
): ScenarioInputs {
  const { plan, result } = view;
  if (transformOf(plan).isRatio && thresholds[0] <= 0)
    throw new InputError('On the log scale no value reaches zero. Choose levels above zero for the health states.');
  const predictionAt = predictionOf(posteriorOf(result, exported), course);
  const stored = view.arrays()[leadingAnalysis(plan)];
  const everyDraw = predictionOf(posteriorOf(result, stored), course);
  // Shares cost far more than means. Their draws are fixed, so that they do not depend on how many are exported.
  const sample = predictionOf(
    posteriorOf(result, thinned(stored, result, Math.min(USUAL_DRAWS, countDraws(stored)))),
    course,
  );
  const meanOf = perPrediction(everyDraw, ({ means }) => mean(means));
  const sharesOf = perPrediction(sample, (prediction) =>
    stateShares(thresholds.map((level) => mean(sharesBeyond(prediction, level, 'below')))),
  );
  return {
    name,
    view,
    deterministic: times.map((time) => [meanOf(time), ...sharesOf(time)]),
    predictions: () => times.map(predictionAt),
  };
}

/** Everything but the scenarios' numbers, which is quick, and refuses a request that cannot be met. */
export function layoutOf(
  base: AnalysisView,
  { stateNames, ...given }: EconomicOptions,
): Omit<ModelInputs, 'scenarios'> {
  const rows = scenarioRows(base);
  const course = {
    ...usualScenario(base.plan),
    analysis: leadingAnalysis(base.plan),
    ...withoutAbsent(given),
  } as Scenario;
  const thresholds = [...new Set(given.thresholds ?? usualThresholds(base))].sort((a, b) => a - b);
  const held = Math.min(...rows.map(({ view }) => countDraws(view.arrays()[leadingAnalysis(view.plan)])));
  const draws = given.draws ?? Math.min(USUAL_DRAWS, held);
  if (draws > held)
    throw new InputError(
      `A scenario holds only ${counted(held, 'draw')}. Ask for no more, or run again with more draws in the plan.`,
    );
  const times = cycleTimes(course);
  checkSize(rows.length, draws, times.length);
  return { times, thresholds, states: statesOf(thresholds, stateNames), draws, course };
}

/** `pause` is told the progress, and lets other work in. */
export async function modelInputsOf(
  base: AnalysisView,
  options: EconomicOptions,
  pause: (fraction: number) => Promise<void>,
): Promise<ModelInputs> {
  const layout = layoutOf(base, options);
  const rows = scenarioRows(base);
  const baseOrder = plateauOrder(alignedDraws(base, layout.draws), base.result);
  const scenarios: ScenarioInputs[] = [];
  for (const row of rows) {
    await pause(scenarios.length / rows.length);
    const draws = alignedDraws(row.view, layout.draws, baseOrder);
    scenarios.push(ledBy(quoted(row.name), () => scenarioInputs(row, draws, layout)));
  }
  return { ...layout, scenarios };
}
