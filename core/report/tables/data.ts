import type { Plan } from '../../analysis/plan.ts';
import { describeRanges, labelAmong, type DataAccount, type StudyAccount } from '../../data/account.ts';
import type { ExternalStudy } from '../../data/external-studies.ts';
import type { Step } from '../../data/settings.ts';
import { axisOf } from '../../time-axis.ts';
import { counted, significant } from '../../wording.ts';
import { STUDY_LABELS } from '../labels/analysis.ts';
import { describeStep } from '../labels/steps.ts';
import type { ReportTable } from '../table.ts';

function studyLabel({ name, kind, leftOutBy }: ExternalStudy): string {
  return name + (leftOutBy ? ' (left out)' : kind === 'summaries' ? ' (published means)' : '');
}

export function studiesTable({ studies, externalStudies }: DataAccount, plan: Pick<Plan, 'timeUnit'>): ReportTable {
  const { unit, of } = axisOf(plan);
  const time = (years?: number): number | null => (years === undefined ? null : of(years));
  const row = (name: string, own: Partial<StudyAccount>): ReportTable['rows'][number] => [
    name,
    own.subjects ?? null,
    own.observations ?? null,
    time(own.medianFollowUp),
    time(own.longestFollowUp),
  ];
  const external = externalStudies?.map((study) => row(studyLabel(study), study));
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
    rows: [
      row(STUDY_LABELS.internal, studies.internal),
      ...(external ?? [row(STUDY_LABELS.external, studies.external)]),
    ],
    ...(externalStudies?.some(({ kind, leftOutBy }) => kind === 'summaries' && !leftOutBy) && {
      note: 'For published means, the patients are the largest n, and each mean counts as one visit.',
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
