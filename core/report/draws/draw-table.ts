import { withoutAbsent } from '../../analysis/checks/fields.ts';
import { predictionOf, sharesBeyond, thinned } from '../../analysis/checks/prediction.ts';
import { cycleTimes, isAssumed, usualScenario, type Scenario } from '../../analysis/checks/scenario.ts';
import { modelNamed, posteriorOf } from '../../analysis/models/lookup.ts';
import { ANALYSIS_LABELS, type RunResult } from '../../analysis/result.ts';
import { InputError } from '../../errors.ts';
import { countDraws, sliceDraws, type Draws } from '../../model/draws.ts';
import { transformOf } from '../../model/transforms.ts';
import { axisOf, type TimeAxis } from '../../time-axis.ts';
import { counted } from '../../wording.ts';
import type { DrawOptions } from '../export-options.ts';
import { ANALYSIS_MEANINGS, describeWaning, outcomeLabel, parameterLabel } from '../labels/analysis.ts';
import type { RunView } from '../views.ts';

const USUAL_DRAWS = 1000;
/** Rows are computed this many numbers at a time, so that memory does not grow with the table. */
const BATCH_NUMBERS = 500_000;

/** Joint draws for a probabilistic sensitivity analysis: the parameters, and then the curve at each cycle. */
export interface DrawTable {
  names: string[];
  /** Of the cycles, which are the last columns; in years. */
  times: number[];
  axis: TimeAxis;
  count: number;
  notes: string[];
  /** The notes that must not be missed. */
  cautions: string[];
  /** NaN stands for no value. */
  rows(): Generator<number[]>;
  columns(): Generator<Float64Array>;
}

function notesOf(
  { plan }: RunView<RunResult>,
  options: DrawOptions & Scenario,
  parameters: string[],
  cautions: string[],
): string[] {
  const { analysis, cycle, threshold, side } = options;
  const { isRatio } = transformOf(plan);
  const declared = modelNamed(plan.model).parameters;
  const quantity =
    threshold === undefined
      ? `the ${isRatio ? 'arithmetic ' : ''}mean of`
      : `the share of patients ${side} ${threshold} in`;
  return [
    `Each row is one joint draw from the ${ANALYSIS_LABELS[analysis]} analysis, which ${ANALYSIS_MEANINGS[analysis]}. Use a row whole: its values belong together.`,
    `Each column named for a ${cycle.replace('-', ' ')} gives ${quantity} ${outcomeLabel(plan)} at that many cycles after treatment. A year is 365.25 days.`,
    `Columns that end in "_assumed" lie past the plateau at ${axisOf(plan).at(plan.plateauYears)}. They are an assumption, not an estimate: ${describeWaning(options, plan)}.`,
    ...cautions,
    ...(isRatio ? ['The levels, slopes and SDs below are those of the natural logs of the values.'] : []),
    ...parameters.map(
      (name) =>
        `${name}: ${name in declared ? parameterLabel(declared[name]) : 'The number of external patients borrowed from'}`,
    ),
  ];
}

export function drawTable(view: RunView<RunResult>, given: DrawOptions): DrawTable {
  const { result, plan } = view;
  const options = { ...usualScenario(plan), ...withoutAbsent(given) } as DrawOptions & Scenario;
  const { analysis, cycle, threshold, side } = options;
  const stored = view.arrays()[analysis];
  const count = options.draws ?? Math.min(USUAL_DRAWS, countDraws(stored));
  if (count > countDraws(stored)) {
    throw new InputError(
      `The run holds ${counted(countDraws(stored), 'draw')}. Ask for no more, or run again with more draws in the plan.`,
    );
  }
  const draws = thinned(stored, result, count);
  const posterior = posteriorOf(result, draws);
  const parameters: Draws = { ...posterior.parameters(), borrowed: draws.borrowed };
  const times = cycleTimes(options);

  function* columnsOf(from: number, to: number): Generator<Float64Array> {
    for (const column of Object.values(parameters)) yield column.subarray(from, to);
    const predictionAt = predictionOf(posteriorOf(result, sliceDraws(draws, from, to)), options);
    for (const time of times)
      yield threshold === undefined ? predictionAt(time).means : sharesBeyond(predictionAt(time), threshold, side);
  }

  const predictionAt = predictionOf(posterior, options);
  const isNegative = new Uint8Array(count);
  for (const time of times) predictionAt(time).means.forEach((mean, draw) => mean < 0 && (isNegative[draw] = 1));
  const negatives = isNegative.reduce((sum, flag) => sum + flag, 0);
  const isSkewed = threshold === undefined && result.analyses[analysis].curve.some((point) => point.isSkewed);
  const cautions = [
    ...(negatives > 0
      ? [`In ${counted(negatives, 'draw')} the mean falls below zero. Such values have been left as they are.`]
      : []),
    ...(isSkewed
      ? [
          'A few draws of this analysis are very large, and would rule an average over the rows. They have been left as they are.',
        ]
      : []),
  ];
  const nameOf = (time: number, k: number): string =>
    `${cycle.replace('-', '_')}_${k}${isAssumed(time, plan) ? '_assumed' : ''}`;
  return {
    names: [...Object.keys(parameters), ...times.map(nameOf)],
    times,
    axis: axisOf(plan),
    count,
    cautions,
    notes: notesOf(view, options, Object.keys(parameters), cautions),
    columns: () => columnsOf(0, count),
    *rows() {
      const batch = Math.ceil(BATCH_NUMBERS / times.length);
      for (let from = 0; from < count; from += batch) {
        const columns = [...columnsOf(from, from + batch)];
        for (let row = 0; row < columns[0].length; row++) yield columns.map((column) => column[row]);
      }
    },
  };
}
