import { ANALYSIS_LABELS, ANALYSIS_NAMES } from '../../analysis/result.ts';
import type { RequestFor } from '../../analysis/simulation/request.ts';
import type { SimulationCell, SimulationResult } from '../../analysis/simulation/result.ts';
import { figure, paragraph, table, type Block } from '../document.ts';
import { countOf, joined, ofSimulation, prose, publicly, titled } from '../prose.ts';
import { cellOf, INTERVAL_NOTE, methodText } from './cells.ts';

const CENSORED = 'Internal patients are followed for 2 years and external ones for 5.';
const UNCENSORED = 'Every patient is followed for 6 years.';
const MATCHED = 'Visits are two months apart, for 2 years in the internal study and 5 in the external one.';
const DISTANT = 'peak far higher and settle lower';
const LOOK_ALIKE = 'start much alike and settle lower';
const DGP_TEXTS = [
  [DISTANT, CENSORED],
  [LOOK_ALIKE, MATCHED],
  ['lie above and below the true curve, so that their average mimics it', MATCHED],
  [DISTANT, UNCENSORED],
  [LOOK_ALIKE, UNCENSORED],
  [LOOK_ALIKE, CENSORED],
];

const SCORES = {
  earlyError: 'Early error, ℓS',
  plateauError: 'Plateau error, ℓP',
  lengthYear3: 'Width at year 3, len3',
  errorYear3: 'Error at year 3, ℓ3',
  errorYear5: 'Error at year 5, ℓ5',
};

/** Metrics down the side, and groups of measures across. */
function metricTable(
  cell: SimulationCell,
  id: string,
  title: string,
  metrics: Record<string, string>,
  groups: [label: string, ...keys: string[]][],
  decimals: number,
  note: string,
): Block {
  return table({
    id,
    ...titled`${publicly(title)}`,
    columns: [{ label: 'Metric' }, ...groups.map(([label]) => ({ label, decimals }))],
    rows: Object.entries(metrics).map(([metric, label]) => [
      label,
      ...groups.map(
        ([, ...keys]) => keys.map((key) => cellOf(cell, `${key}.${metric}`)).find((found) => found !== null) ?? null,
      ),
    ]),
    note,
  });
}

function barsOf(
  { estimates }: SimulationCell,
  metric: string,
  title: string,
  mark?: { x: number; label: string },
): Block {
  const bars = ANALYSIS_NAMES.map((name, colour) => ({
    name: ANALYSIS_LABELS[name],
    from: 0,
    to: estimates[`${name}.${metric}`].value,
    colour,
  }));
  return figure({
    id: `simulation-${metric}`,
    ...titled`${publicly(title)}`,
    chart: { kind: 'bars', valueLabel: title, bars, mark, decimals: mark ? 2 : 3, range: mark && [0, 1] },
  });
}

const WEIGHTS = {
  correctWeight: 'Weight on relevant patients, w[1]',
  incorrectWeight: 'Weight on irrelevant patients, w[2]',
  weightPreference: 'Trials favouring the relevant, w≥',
};

export function paperBlocks(
  { dgp, rhoWeeks, k1, reps }: RequestFor<'paper'>,
  { plan, cells: [cell], sscm }: SimulationResult,
): Block[] {
  const [others, visits] = DGP_TEXTS[dgp - 1];
  const analyses = ANALYSIS_NAMES.map((name): [string, string] => [ANALYSIS_LABELS[name], name]);
  const smaller = Object.fromEntries(Object.entries(SCORES).map(([metric, label]) => [`${metric}Smaller`, label]));
  const selection = {
    correct: 'Relevant patients selected, p[1]',
    incorrect: 'Irrelevant patients selected, p[2]',
    preference: 'Trials with p[1] ≥ p[2], p≥',
  };
  const comparison = {
    errorYear3: SCORES.errorYear3,
    errorYear5: SCORES.errorYear5,
    errorYear3Smaller: 'Trials with a smaller ℓ3 than Selected',
    errorYear5Smaller: 'Trials with a smaller ℓ5 than Selected',
    ...WEIGHTS,
  };
  return [
    paragraph(
      joined([
        prose`${countOf(ofSimulation, reps, 'trial')} of 57 internal and 10 external patients came from process ${ofSimulation(dgp)} of the BASE paper (Pan, Shi, Zhang, Shen and Ye), with ρ = ${ofSimulation(rhoWeeks)} weeks.`,
        prose`Of the external patients, ${ofSimulation(k1)} share the true curve; any others ${ofSimulation(others)}. ${ofSimulation(visits)} ${methodText(plan)} Values were not standardised.`,
      ]),
    ),
    metricTable(
      cell,
      'SimulationAccuracy',
      'Accuracy and coverage',
      { coverageYear3: 'Coverage at year 3, Cvr3', ...SCORES },
      analyses,
      3,
      `Coverage is the share of trials whose 95% interval holds the true mean; the rest are medians. Errors are relative to the truth, and ℓS adds up those of μ0, m0, μ1 and m1. ${INTERVAL_NOTE}`,
    ),
    barsOf(cell, 'coverageYear3', 'Coverage at year 3', { x: 0.95, label: 'Nominal' }),
    barsOf(cell, 'plateauError', 'Median relative error of the plateau'),
    metricTable(
      cell,
      'SimulationSmaller',
      'Share of trials with a smaller value than Selected',
      smaller,
      analyses.slice(1),
      2,
      "The paper's p_s.",
    ),
    metricTable(
      cell,
      'SimulationSelection',
      'Whom Selected borrows from',
      sscm ? selection : { ...selection, ...WEIGHTS },
      [['Selected', 'selection']],
      2,
      'Shares of patients and weights are medians over the trials. Selected patients have equal weights.',
    ),
    ...(sscm
      ? [
          metricTable(
            cell,
            'SimulationSynthetic',
            'Against a synthetic control (SSCM)',
            comparison,
            [
              ['Selected', 'selected', 'selection'],
              ['SSCM', 'sscm'],
            ],
            3,
            `SSCM weighs ${Math.max(1, k1)} to ${Math.min(10, k1 + 4)} external patients so as to match the internal mean over the first two years. It is told how many are relevant, and gives no interval.`,
          ),
        ]
      : []),
  ];
}
