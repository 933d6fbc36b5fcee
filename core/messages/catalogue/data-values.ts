import { counted, quoted } from '../../wording.ts';
import { wording, type Voice } from '../voice.ts';

const substituteCure = (say: Voice): string =>
  `Correct it, leave it empty if it is missing, or say what it stands for with a ${say.step('substitute')} step.`;

/** What a cell's value is. */
export const DATA_VALUE_MESSAGES = {
  'which-decimal-mark': wording<{ text: string }>(
    ({ text }, say) =>
      `is ${quoted(text)} ${text.replace(',', '.')} or ${text.replace(/[.,]/, '')}? Set ${say.setting('data.decimal')} to the file's decimal mark, "." or ",".`,
  ),

  'value-not-a-number': wording<{ text: string }>(
    ({ text }, say) => `${quoted(text)} is not a number. ${substituteCure(say)}`,
  ),

  'value-too-large': wording<{ text: string }>(
    ({ text }, say) => `${quoted(text)} is too large to be a measurement. ${substituteCure(say)}`,
  ),

  'outside-assay-range': wording<{ text: string; emptyColumn: string; isEarly: boolean }>(
    ({ text, emptyColumn, isEarly }, say) =>
      `${quoted(text)} is outside the assay's range, and ${emptyColumn} is empty. Say what it stands for with a ${say.step('substitute')} step${isEarly ? `, or leave out such early visits with a ${say.step('beforeTreatment')} step` : ''}.`,
  ),

  'no-logarithm': wording<{ text: string; count: number }>(
    ({ text, count }, say) =>
      `${quoted(text)} has no logarithm. The file has ${counted(count, 'value')} of zero or less. Say what ${count === 1 ? 'it' : 'each'} stands for with a ${say.step('substitute')} step, such as half the assay's limit, or set ${say.setting('transform')} to ${say.choice('transform', 'none')}.`,
  ),

  'substitute-has-no-logarithm': wording<{ text: string; value: number }>(
    ({ text, value }, say) =>
      `a step reads ${quoted(text)} as ${value}, which has no logarithm. Give that step a value above zero, such as half the assay's limit, or set ${say.setting('transform')} to ${say.choice('transform', 'none')}.`,
  ),
};
