import type { Step, TimeUnit } from '../../data/settings.ts';
import type { SourceRole } from '../../data/table.ts';

export const ROLE_LABELS: Record<SourceRole, string> = {
  data: 'Both studies',
  internal: 'Internal study',
  external: 'External study',
};

/** By the setting's key under `data`. */
export const FILE_FIELD_LABELS = {
  table: 'Sheet or data set',
  parameter: 'Parameter or test',
  'columns.study': 'Study column',
  'columns.subject': 'Patient column',
  'columns.site': 'Site column',
  'columns.time': 'Time column',
  'columns.value': 'Outcome column',
  'columns.visitDate': 'Visit date column',
  'columns.treatmentDate': 'Treatment date column',
  timeUnit: 'Unit of time',
  dateOrder: 'Order in dates',
  visits: 'Visit columns',
  studyLabels: 'Study labels',
  headerRow: 'Row of column names',
  separator: 'Separator',
  decimal: 'Decimal mark',
  encoding: 'Text encoding',
  similarSubjects: 'Similar identifiers',
  rowNames: 'Row names',
  ignoreColumns: 'Columns to ignore',
  keepDerived: 'Keep derived rows',
};

export const UNIT_LABELS: Record<TimeUnit, string> = {
  years: 'Years',
  months: 'Months',
  weeks: 'Weeks',
  days: 'Days, from 0',
  studyDays: 'Study days, from 1',
};

export const STEP_LABELS: Record<Step['step'], string> = {
  filter: 'Filter rows',
  excludePatient: 'Exclude a patient',
  excludeVisit: 'Exclude a visit',
  window: 'Limit the time window',
  beforeTreatment: 'Visits before treatment',
  combineRepeats: 'Combine repeated times',
  substitute: 'Substitute a value',
  convertUnit: 'Convert a unit',
};
