import type { RunResult } from '../../analysis/result.ts';
import { counted, significant } from '../../wording.ts';
import { paragraph, type Block } from '../document.ts';

export function numericalErrorText({ numericalError, analyses }: RunResult): string {
  const { subsets, refinedSubsets, checkedSubsets, logEvidence, inclusion } = numericalError;
  const errors = [...analyses.selected.monteCarloError, ...analyses.averaged.monteCarloError];
  const largest = (keys: ('mean' | 'lower' | 'upper')[]): string =>
    significant(Math.max(...errors.flatMap((error) => keys.map((key) => error[key]))), 2);
  return (
    `All ${counted(subsets, 'subset')} were computed, ${refinedSubsets.toLocaleString('en')} of them at full accuracy and the negligible rest coarsely. ` +
    `Computing ${checkedSubsets} again on a finer grid moved the log evidence by at most ${significant(logEvidence, 2)}, which would move an inclusion probability by at most ${significant(inclusion, 2)}. ` +
    `The Monte Carlo standard error of the Selected and Averaged trends is at most ${largest(['mean'])} for a mean and ${largest(['lower', 'upper'])} for an interval's end.`
  );
}

/** How the answer was computed, and how exact it is. */
export function computationBlocks({ result }: { result: RunResult }): Block[] {
  return [paragraph(numericalErrorText(result))];
}
