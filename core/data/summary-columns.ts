import { errorAt } from '../errors.ts';
import { message, type Message } from '../messages/message.ts';
import { nameKey } from './column-names.ts';
import { columnNamed, findColumn, requireColumn, requireUnit, timeUnitsOf, type LayoutOf } from './mapping.ts';
import type { DataPlan, FileSettings } from './settings.ts';
import { folded, type Table } from './table.ts';

const NAMES = {
  mean: /^(mean|average|avg|arithmeticmean|meanvalue)$/,
  n: /^(n|count|patients|subjects|npatients|numberofpatients|samplesize)$/,
  sd: /^(sd|stdev|stddev|std|standarddeviation)$/,
};
const CITATION = /^(citation|reference)$/;
const OTHER_SPREAD = /^(se|sem|stderr|standarderror|iqr|var|variance|\d*ci.*|lower.*|upper.*)$/;

export const SUMMARY_PARTS = ['study', 'time', 'mean', 'n', 'sd'] as const;
export type SummaryPart = (typeof SUMMARY_PARTS)[number];

/** The layout's value is the mean. */
export interface SummaryMapping {
  study?: number;
  layout: LayoutOf<'elapsed'>;
  n: number;
  sd?: number;
  citation?: number;
  notes: Message[];
}

function columnsLike({ columns }: Table, pattern: RegExp): number[] {
  return columns.flatMap((name, column) => (pattern.test(nameKey(name)) ? [column] : []));
}

/** The column given for a part, or the only one named for it. */
export function findSummaryColumn(table: Table, part: SummaryPart, settings: FileSettings): number | undefined {
  if (part === 'study' || part === 'time') return findColumn(table, part, settings);
  const setting = `columns.${part}`;
  const given = settings.columns?.[part];
  if (given !== undefined) return columnNamed(table, given, setting);
  const found = columnsLike(table, NAMES[part]);
  if (found.length < 2) return found[0];
  const columns = found.map((column) => table.columns[column]);
  throw errorAt({ file: table.file, setting }, message('which-column', { role: part, columns }));
}

/** A column that is called just `time` is in the unit that the plan gives for all the files, as in those of patients. */
export function summaryUnitsOf(
  table: Table,
  time: number,
  settings: FileSettings,
  plan: DataPlan,
): ReturnType<typeof timeUnitsOf> {
  const units = timeUnitsOf(table, time, settings);
  const isUnsaid = !units.unit || folded(table.columns[time]) === 'time';
  const isOpen = isUnsaid && !settings.timeUnit && units.unitColumn === undefined && !units.hasLabels;
  return isOpen ? { ...units, unit: plan.data?.timeUnit ?? units.unit } : units;
}

export function resolveSummaryMapping(table: Table, settings: FileSettings, plan: DataPlan): SummaryMapping {
  const require = (part: 'mean' | 'n'): number => {
    const column = findSummaryColumn(table, part, settings);
    if (column !== undefined) return column;
    const columns = table.columns.filter(Boolean);
    throw errorAt({ file: table.file, setting: `columns.${part}` }, message('no-column-for', { role: part, columns }));
  };
  const time = requireColumn(table, 'time', settings);
  const value = require('mean');
  const n = require('n');
  const sd = findSummaryColumn(table, 'sd', settings);
  const study = findSummaryColumn(table, 'study', settings);
  const used = [time, value, n, sd, study].filter((column) => column !== undefined);
  const twice = used.find((column, index) => used.indexOf(column) !== index);
  if (twice !== undefined)
    throw errorAt({ file: table.file, column: table.columns[twice] }, message('column-used-twice', {}));
  const units = summaryUnitsOf(table, time, settings, plan);
  if (units.unitColumn === undefined && !units.hasLabels) requireUnit(table, time, units.unit);
  const unread = sd === undefined ? columnsLike(table, OTHER_SPREAD).map((column) => table.columns[column]) : [];
  return {
    study,
    layout: { kind: 'elapsed', time, value, ...units },
    n,
    sd,
    citation: columnsLike(table, CITATION)[0],
    notes: unread.length > 0 ? [message('spread-not-read', { columns: unread })] : [],
  };
}
