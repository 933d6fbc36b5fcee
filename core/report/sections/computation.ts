import { modelNamed } from '../../analysis/models/lookup.ts';
import type { Plan } from '../../analysis/plan.ts';
import { ANALYSIS_LABELS, type RunResult, type SubsetSampling } from '../../analysis/result.ts';
import { axisOf, timeAxis } from '../../time-axis.ts';
import { counted, fixed, percent, significant } from '../../wording.ts';
import { paragraph, table, type Block } from '../document.ts';
import { outcomeDecimals, outcomeLabel } from '../labels/analysis.ts';
import type { ReportTable } from '../table.ts';
import { timeColumn } from '../tables/results.ts';
import { traceFigures } from './chains-figures.ts';
import { chainBlocks, chainsText } from './chains.ts';

const LEAST_CERTAIN = 10;

function enumerationText({ numericalError }: RunResult): string {
  const { subsets, refinedSubsets, checkedSubsets, logEvidence, inclusion } = numericalError;
  return (
    `All ${counted(subsets, 'subset')} were computed, ${refinedSubsets.toLocaleString('en')} of them at full accuracy and the negligible rest coarsely. ` +
    `Computing ${checkedSubsets} again on a finer grid moved the log evidence by at most ${significant(logEvidence, 2)}, which would move an inclusion probability by at most ${significant(inclusion, 2)}.`
  );
}

function samplingText(
  { numericalError, selection }: RunResult,
  { chains, iterations, burnIn, rhat }: SubsetSampling,
): string {
  return (
    `The subsets were sampled, not listed: ${counted(chains, 'chain')} of ${counted(iterations, 'iteration')} after ${burnIn.toLocaleString('en')}, from starts that ran from nobody to everybody, met ${counted(numericalError.subsets, 'subset')}, each computed at full accuracy. ` +
    `The highest R-hat is ${fixed(rhat, 3)}, and the Monte Carlo standard error of an inclusion probability is at most ${significant(Math.max(...(selection.inclusionError ?? [])), 2)}. ` +
    `Computing ${numericalError.checkedSubsets} subsets again on a finer grid moved the log evidence by at most ${significant(numericalError.logEvidence, 2)}.`
  );
}

/** A model that has no grid to refine gives its own account of its accuracy. */
function ownMethodText({ numericalError, subsetSampling }: RunResult, accuracy: string): string {
  if (!subsetSampling) return `All ${counted(numericalError.subsets, 'subset')} were computed. ${accuracy}`;
  const { chains, iterations, burnIn, rhat } = subsetSampling;
  return (
    `The subsets were sampled, not listed: ${counted(chains, 'chain')} of ${counted(iterations, 'iteration')} after ${burnIn.toLocaleString('en')}, from different starts. ` +
    `The highest R-hat is ${fixed(rhat, 3)}, and the Monte Carlo standard error of an inclusion probability is at most ${significant(numericalError.inclusion, 2)}. ${accuracy}`
  );
}

function methodText(result: RunResult): string {
  const { chains, subsetSampling, model } = result;
  if (chains) return chainsText(chains);
  const { accuracy } = modelNamed(model.name).describe(model, timeAxis());
  if (accuracy) return ownMethodText(result, accuracy);
  return subsetSampling ? samplingText(result, subsetSampling) : enumerationText(result);
}

export function numericalErrorText(result: RunResult): string {
  const { analyses } = result;
  // Where the median is quoted in place of the mean, so is its error.
  const errors = [analyses.selected, analyses.averaged].flatMap(({ reported, reportedError }) =>
    reportedError.map((error, k) => (reported[k].isSkewed ? { ...error, mean: error.median } : error)),
  );
  const largest = (keys: ('mean' | 'lower' | 'upper')[]): string =>
    significant(Math.max(...errors.flatMap((error) => keys.map((key) => error[key]))), 2);
  return `${methodText(result)} The Monte Carlo standard error of the Selected and Averaged trends is at most ${largest(['mean'])} for a mean and ${largest(['lower', 'upper'])} for an interval's end.`;
}

function drawErrorTable(result: RunResult, plan: Plan): ReportTable {
  const decimals = outcomeDecimals(result) + 1;
  const names = ['selected', 'averaged'] as const;
  const keys = { mean: 'mean', lower: '2.5%', upper: '97.5%' };
  return {
    id: 'MonteCarloError',
    title: `${outcomeLabel(plan)}: Monte Carlo standard errors`,
    columns: [
      timeColumn(axisOf(plan), result.analyses.selected.reported),
      ...names.flatMap((name) =>
        Object.values(keys).map((key) => ({ label: `${ANALYSIS_LABELS[name]}, ${key}`, decimals })),
      ),
    ],
    rows: result.analyses.selected.reported.map(({ year }, k) => [
      axisOf(plan).of(year),
      ...names.flatMap((name) =>
        (['mean', 'lower', 'upper'] as const).map((key) => result.analyses[name].reportedError[k][key]),
      ),
    ]),
    note: 'How far another seed would typically move each figure, at most. Given the subset, the draws are independent, and need no burn-in.',
  };
}

function samplingBlocks(
  { selection }: RunResult,
  { moved, keptSubsets, effectiveSubsets, sizeTrace }: SubsetSampling,
): Block[] {
  const { externalSubjects, inclusion, inclusionError = [] } = selection;
  const undecided = inclusion.filter((p, k) => Math.abs(p - 0.5) < 2 * inclusionError[k]).length;
  const leastCertain = [...inclusion.keys()]
    .sort((a, b) => inclusionError[b] - inclusionError[a])
    .slice(0, LEAST_CERTAIN);
  return [
    paragraph(
      `The chains moved to another subset in ${percent(moved)} of iterations. Averaged rests on ${counted(keptSubsets, 'draw')} of the subset, worth about ${Math.round(effectiveSubsets).toLocaleString('en')} independent ones.` +
        (undecided > 0
          ? ` For ${counted(undecided, 'patient')} the probability is within two standard errors of 0.5, so another seed could change who is selected. The errors given for Selected take the selection as fixed; those for Averaged do not.`
          : ''),
    ),
    table({
      id: 'InclusionError',
      title: `The ${leastCertain.length} largest Monte Carlo errors of an inclusion probability`,
      columns: [{ label: 'Patient' }, { label: 'Probability', decimals: 3 }, { label: 'Standard error', decimals: 3 }],
      rows: leastCertain.map((k) => [externalSubjects[k], inclusion[k], inclusionError[k]]),
    }),
    ...traceFigures('subset-size', 'Patients in the subset', sizeTrace, 0),
  ];
}

/** How the answer was computed, and how exact it is. */
export function computationBlocks({ result, plan }: { result: RunResult; plan: Plan }): Block[] {
  const summary = paragraph(numericalErrorText(result));
  if (result.chains) return [summary, ...chainBlocks(result, result.chains, plan)];
  return [
    summary,
    ...(result.subsetSampling ? samplingBlocks(result, result.subsetSampling) : []),
    table(drawErrorTable(result, plan)),
  ];
}
