import { counted, quoted, quotedList, significant } from '../../wording.ts';
import { wording, type Voice } from '../voice.ts';

interface Lacking {
  covariate: string;
  /** The first few. */
  subjects: string[];
  count: number;
}

/** "…a step that leaves them out", with the action as it is typed in a plan. */
const action = (name: string, say: Voice): string => say.either(` ("action": "${name}")`, '');
const aStep = (say: Voice): string => `a ${say.step('covariate')} step`;

const patients = ({ subjects, count }: Lacking): string =>
  `${counted(count, 'patient')} (${quotedList(subjects)}${count > subjects.length ? ', …' : ''})`;
const leaveOutOrFill = (say: Voice): string =>
  `add ${aStep(say)} that leaves such patients out${action('excludeMissing', say)} or fills the value in${action('fillMissing', say)}`;

/** Baseline covariates, and the patient-level files that they may come from. */
export const DATA_COVARIATE_MESSAGES = {
  'no-covariate-column': wording<{ covariate: string; columns: string[] }>(
    ({ covariate, columns }, say) =>
      `no column holds the covariate ${quoted(covariate)}. If it has another name here, give that in ${say.setting('data.covariateColumns')}. Or add a patient-level file that has it${say.either(' (--baseline FILE)', '')}, or take it off ${say.setting('covariates')}. The columns are ${quotedList(columns, 50)}.`,
  ),

  'covariate-plays-a-part': wording(
    (_, say) =>
      `this column is the study, the patient, the time or the outcome, so it cannot be a covariate too. Take it off ${say.setting('covariates')}.`,
  ),

  'covariate-missing': wording<Lacking>(
    (lacking, say) =>
      `the covariate ${quoted(lacking.covariate)} is missing for ${patients(lacking)}. Fill it in, take it off ${say.setting('covariates')}, or ${leaveOutOrFill(say)}.`,
  ),

  'patient-not-joined': wording<Lacking & { files: string[] }>(
    (lacking, say) =>
      `${quotedList(lacking.files)} gives no ${quoted(lacking.covariate)} for ${patients(lacking)}, as no row has their identifier and study. Add their rows or another patient-level file, check its patient and study columns, or ${leaveOutOrFill(say)}.`,
  ),

  'nothing-to-fill-with': wording<{ covariate: string; isNumeric: boolean }>(
    ({ covariate, isNumeric }, say) =>
      `the ${say.step('covariate')} step has no ${isNumeric ? 'number' : 'value'} to fill in ${quoted(covariate)} with. Give it one${say.either(' as "to"', '')}, or take the covariate off ${say.setting('covariates')}.`,
  ),

  'covariate-varies': wording<{ covariate: string; subject: string; texts: string[]; row: number }>(
    ({ covariate, subject, texts, row }, say) =>
      `patient ${quoted(subject)} has the ${quoted(covariate)} ${quoted(texts[1])} here and ${quoted(texts[0])} in row ${row}. A baseline covariate has one value a patient. Correct it, or add ${aStep(say)} that takes the value at the first visit${action('firstValue', say)}.`,
  ),

  'baseline-rows-disagree': wording<{ covariate: string; subject: string; texts: string[]; file: string; row: number }>(
    ({ covariate, subject, texts, file, row }, say) =>
      `patient ${quoted(subject)} has the ${quoted(covariate)} ${quoted(texts[1])} here and ${quoted(texts[0])} in row ${row} of ${file}. Keep one row for each patient. If they are two patients, say which study each file is of, in ${say.setting('data.files.baseline1.study')}.`,
  ),

  'whose-baseline-row': wording<{ subject: string; studies: string[] }>(
    ({ subject, studies }, say) =>
      `is this patient ${quoted(subject)} of ${quoted(studies[0])} or of ${quoted(studies[1])}? Give the file a column "study", or say which study it is of, in ${say.setting('data.files.baseline1.study')}.`,
  ),

  'no-covariates-chosen': wording(
    (_, say) =>
      `The plan names no covariate, so this file is not used. ${say.advice(`Name its columns in ${say.setting('covariates')}.`)}`,
  ),

  'nobody-joined': wording(
    (_, say) =>
      `No row of this file is of a patient in the studies. ${say.advice('Check its patient and study columns.')}`,
  ),

  'covariate-of-two-kinds': wording<{ covariate: string; texts: string[]; usual: string }>(
    ({ covariate, texts, usual }, say) =>
      `the covariate ${quoted(covariate)} mixes numbers and text: ${quotedList(texts)} beside such values as ${quoted(usual)}. Correct it, or add ${aStep(say)} that reads it as another value or as missing${action('recode', say)}, or takes all the values for categories${action('asCategories', say)}.`,
  ),

  'too-many-categories': wording<{ covariate: string; categories: string[]; most: number }>(
    ({ covariate, categories, most }, say) =>
      `the covariate ${quoted(covariate)} has ${categories.length} categories, and the limit is ${most}: ${quotedList(categories)}. Merge some with ${aStep(say)}${action('recode', say)}, or take it off ${say.setting('covariates')}.`,
  ),

  'covariate-codes': wording<{ covariate: string; codes: string[] }>(
    ({ covariate, codes }, say) =>
      `In the covariate ${quoted(covariate)}, ${quotedList(codes)} may be a code for "missing", and was read like any other value. ` +
      say.advice(`If it is a code, read it as missing with ${aStep(say)}${action('recode', say)}.`),
  ),

  'covariate-constant': wording<{ covariate: string }>(
    ({ covariate }) => `Every patient has the same ${quoted(covariate)}, so there is nothing to adjust for.`,
  ),

  'poor-overlap': wording<{ covariate: string; study: string; ranges?: number[][]; categories?: string[][] }>(
    ({ covariate, study, ranges, categories = [] }, say) => {
      const [trial, own] =
        ranges?.map((ends) => ends.map((end) => significant(end)).join(' to ')) ??
        categories.map((all) => quotedList(all));
      return (
        `The trial and ${quoted(study)} hardly overlap in ${quoted(covariate)}: the trial has ${trial}, and that study ${own}${ranges ? '' : ', with few patients in the same categories'}. Its effect can hardly be told from the study’s own. ` +
        say.advice('Check that both files code it alike, and try a scenario without it.')
      );
    },
    'covariates',
  ),

  'covariates-not-adjusted': wording<{ model: string }>(
    ({ model }, say) =>
      `The ${model} model does not adjust for covariates. They only describe the patients, in the table of comparability. ` +
      say.advice(`To adjust for them, set ${say.setting('model')} to ${say.choice('model', 'mixture')}.`),
    'covariates',
  ),
};
