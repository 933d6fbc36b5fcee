import type { Plan } from '../../analysis/plan.ts';
import { describeRanges, labelAmong, type DataAccount } from '../../data/account.ts';
import type { Step } from '../../data/settings.ts';
import { STUDY_NAMES } from '../../model/study.ts';
import { axisOf } from '../../time-axis.ts';
import { counted, significant } from '../../wording.ts';
import { STUDY_LABELS } from '../labels/analysis.ts';
import { describeStep } from '../labels/steps.ts';
import type { ReportTable } from '../table.ts';

export function studiesTable({ studies }: DataAccount, plan: Pick<Plan, 'timeUnit'>): ReportTable {
  const { unit, of } = axisOf(plan);
  const decimals = unit === 'years' ? 2 : 1;
  return {
    id: 'Studies',
    title: 'Patients, visits and follow-up',
    columns: [
      { label: 'Study' },
      { label: 'Patients', decimals: 0 },
      { label: 'Visits', decimals: 0 },
      { label: `Median follow-up (${unit})`, decimals },
      { label: `Longest follow-up (${unit})`, decimals },
    ],
    rows: STUDY_NAMES.map((study) => {
      const { subjects, observations, medianFollowUp, longestFollowUp } = studies[study];
      return [STUDY_LABELS[study], subjects, observations, of(medianFollowUp), of(longestFollowUp)];
    }),
  };
}

export function readingTable({ files }: DataAccount): ReportTable {
  return {
    id: 'Files',
    title: 'How the files were read',
    columns: [{ label: 'File' }, { label: 'Patient' }, { label: 'Time' }, { label: 'Outcome' }],
    rows: files.map(({ table, subject, time, value, ...file }) => [
      labelAmong(files, file) + (table ? `: ${table}` : ''),
      subject,
      time,
      value,
    ]),
  };
}

export function exclusionTable({ files, excluded }: DataAccount): ReportTable {
  return {
    id: 'Excluded',
    title: 'Rows left out',
    columns: [{ label: 'File' }, { label: 'Reason' }, { label: 'Rows', decimals: 0 }, { label: 'Row numbers' }],
    rows: excluded.map(({ reason, rows, ranges, ...file }) => [
      labelAmong(files, file),
      reason,
      rows,
      describeRanges(ranges),
    ]),
  };
}

export function stepsTable(steps: readonly Step[]): ReportTable {
  return {
    id: 'Preparation',
    title: 'Declared preparation',
    columns: [{ label: 'Step', decimals: 0 }, { label: 'What' }, { label: 'Why' }],
    rows: steps.map((step, k) => [k + 1, describeStep(step), step.reason]),
  };
}

export function accountText({ observations, subjects, valueSum }: DataAccount): string {
  return `A run would use ${counted(observations, 'observation')} of ${counted(subjects, 'patient')}. The values sum to ${significant(valueSum, 12)}.`;
}
