import { leadingAnalysis } from '../../analysis/plan.ts';
import { listed } from '../../wording.ts';
import { describeWaning, outcomeLabel } from '../labels/analysis.ts';
import type { ModelInputs, ScenarioInputs } from './model-inputs.ts';

/** What must not be missed. */
export function economicCautions({ scenarios }: ModelInputs): string[] {
  const namesWhere = (holds: (scenario: ScenarioInputs) => boolean): string =>
    listed(scenarios.filter(holds).map(({ name }) => `“${name}”`));
  const skewed = namesWhere(({ view }) =>
    view.result.analyses[leadingAnalysis(view.plan)].curve.some(({ isSkewed }) => isSkewed),
  );
  const negative = namesWhere(({ predictions }) =>
    [...new Set(predictions())].some(({ means }) => means.some((value) => value < 0)),
  );
  return [
    skewed &&
      `In ${skewed}, a few very large draws rule the mean at some cycles. The dossier gives the median there, so the two differ.`,
    negative && `In ${negative}, the mean falls below zero in some draws. Such values have been left as they are.`,
  ].filter(Boolean);
}

export function economicNotes({ scenarios, states, course }: ModelInputs): string[] {
  const { plan } = scenarios[0].view;
  return [
    'On the Model sheet, choose a scenario, the deterministic or the probabilistic analysis, and a draw. They drive the range Model_inputs by plain formulas. Link your model to that range; a probabilistic analysis steps the cell named Draw through its values.',
    `Model_inputs has a row for each cycle of a ${course.cycle.replace('-', ' ')}. Its columns are the cycle, the years since treatment, the mean ${outcomeLabel(plan)}, and the share of patients in each health state. The shares sum to 1. A year is 365.25 days.`,
    `The health states are bands of the measured value: ${states.map(({ name, band }) => (name === band ? band : `${name} (${band.toLowerCase()})`)).join('; ')}. The shares are those at one time, and say nothing of how patients move between states.`,
    'The deterministic mean is the posterior mean over all of a run’s draws. The deterministic shares are averages over up to 1,000 of them, taken evenly by rank.',
    'Means and Scatters hold one joint draw in each row, the same draw in the same row of both. The scatter is the SD of patients about the mean, in natural logs for a scenario on the log scale. A draw’s shares follow from the two by the normal distribution, in the grey columns of the Model sheet.',
    'Draws are paired across scenarios by the rank of their plateau, so a draw that is high in one is as high in the others. That steadies comparisons, and is no joint posterior.',
    `Past a scenario’s plateau, its values are an assumption, not an estimate: ${describeWaning(course, plan)}.`,
  ];
}
