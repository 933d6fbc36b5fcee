import type { Step } from '../../data/settings.ts';
import { listed } from '../../wording.ts';

const BEFORE_TREATMENT = {
  exclude: 'Leave out visits before treatment',
  keep: 'Keep visits before treatment',
  lastAsBaseline: 'Use the last visit before treatment as time 0, and leave out earlier ones',
};

function actionOf(step: Step): string {
  switch (step.step) {
    case 'filter':
      return `${step.keep === undefined ? 'Leave out' : 'Keep only'} rows where ${step.column} is ${listed([step.keep ?? step.drop ?? []].flat().map((value) => `"${value}"`))}`;
    case 'excludePatient':
      return `Leave out patient "${step.subject}"`;
    case 'excludeVisit':
      return `Leave out the visit of patient "${step.subject}" ${step.row === undefined ? `at year ${step.year}` : `in row ${step.row}`}`;
    case 'window':
      return `Keep visits${step.fromYear === undefined ? '' : ` from year ${step.fromYear}`}${step.toYear === undefined ? '' : ` up to year ${step.toYear}`}`;
    case 'substitute':
      return `Read "${step.text}" as ${step.value ?? 'missing'}`;
    case 'convertUnit':
      return `Convert values ${step.column === undefined ? 'in' : `where ${step.column} is`} "${step.from}" to "${step.to}": multiply by ${step.factor}${step.offset ? ` and add ${step.offset}` : ''}`;
    case 'beforeTreatment':
      return BEFORE_TREATMENT[step.action];
    case 'combineRepeats':
      return `Where a patient has several values at one time, take the ${step.using}`;
  }
}

export function describeStep(step: Step): string {
  return actionOf(step) + (step.study ? ` (${step.study} study)` : '');
}
