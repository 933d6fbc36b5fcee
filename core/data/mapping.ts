import { errorAt } from '../errors.ts';
import { message } from '../messages/message.ts';
import { DAYS_PER_YEAR } from '../model/study.ts';
import { quoted, quotedList } from '../wording.ts';
import { columnsNamedFor, timeUnitOf, visitOf } from './column-names.ts';
import { TIME_UNITS, type ColumnRole, type FileSettings, type TimeUnit } from './settings.ts';
import { folded, type Table } from './table.ts';

/** Columns are indices into the table. */
export type Layout =
  | { kind: 'elapsed'; time: number; unit: TimeUnit; value: number }
  | { kind: 'dates'; visitDate: number; treatmentDate: number; value: number }
  | { kind: 'wide'; visits: { column: number; years: number }[] };

export interface Mapping {
  study?: number;
  subject: number;
  layout: Layout;
}

export function toYears(time: number, unit: TimeUnit): number {
  if (unit === 'years') return time;
  if (unit === 'months') return time / 12;
  if (unit === 'weeks') return (time * 7) / DAYS_PER_YEAR;
  // Study days go from −1 straight to 1, the day of treatment.
  return (unit === 'studyDays' && time >= 1 ? time - 1 : time) / DAYS_PER_YEAR;
}

/** The column with this name, in any letter case. */
export function columnNamed(table: Table, name: string, setting?: string): number {
  const matching = (same: (column: string) => boolean): number[] =>
    table.columns.flatMap((column, index) => (same(column) ? [index] : []));
  const exact = matching((column) => column === name);
  const found = exact.length > 0 ? exact : matching((column) => folded(column) === folded(name));
  if (found.length === 1) return found[0];
  const place = { file: table.file, setting };
  if (found.length > 1) throw errorAt(place, `${found.length} columns are named ${quoted(name)}. Rename all but one.`);
  throw errorAt(
    place,
    `there is no column ${quoted(name)}. The columns are ${quotedList(table.columns.filter(Boolean), 50)}.`,
  );
}

/** The column given for a role, or the only one named for it. */
export function findColumn(table: Table, role: ColumnRole, settings: FileSettings): number | undefined {
  const setting = `columns.${role}`;
  const given = settings.columns?.[role];
  if (given !== undefined) return columnNamed(table, given, setting);
  const taken = new Set(Object.values(settings.columns ?? {}).map(folded));
  const found = columnsNamedFor(
    role,
    table.columns.map((name) => (taken.has(folded(name)) ? null : name)),
  );
  if (found.length < 2) return found[0];
  const columns = found.map((index) => table.columns[index]);
  throw errorAt({ file: table.file, setting }, message('which-column', { role, columns }));
}

function requireColumn(table: Table, role: ColumnRole, settings: FileSettings): number {
  const column = findColumn(table, role, settings);
  if (column !== undefined) return column;
  throw errorAt(
    { file: table.file, setting: `columns.${role}` },
    message('no-column-for', { role, columns: table.columns.filter(Boolean) }),
  );
}

function requireUnit(table: Table, column: number, unit: TimeUnit | undefined): TimeUnit {
  if (unit) return unit;
  throw errorAt(
    { file: table.file, column: table.columns[column], setting: 'timeUnit' },
    message('which-time-unit', { units: TIME_UNITS }),
  );
}

function wideLayout(table: Table, settings: FileSettings): Layout | undefined {
  if (settings.visits) {
    const visits = Object.entries(settings.visits).map(([name, time]) => {
      const column = columnNamed(table, name, 'visits');
      return { column, years: toYears(time, requireUnit(table, column, settings.timeUnit)) };
    });
    return { kind: 'wide', visits };
  }
  const named = table.columns.flatMap((name, column) => {
    const visit = visitOf(name);
    return visit ? [{ column, ...visit }] : [];
  });
  if (named.length < 2) return undefined;
  const measures = new Set(named.map((visit) => visit.measure).filter(Boolean));
  if (measures.size > 1 || (measures.size === 1 && named.some((visit) => !visit.measure && visit.time !== 0))) {
    throw errorAt(
      { file: table.file, setting: 'visits' },
      message('mixed-visit-columns', { columns: named.map(({ column }) => table.columns[column]) }),
    );
  }
  const unitOf = (unit?: TimeUnit): TimeUnit | undefined =>
    unit === 'days' && settings.timeUnit === 'studyDays' ? 'studyDays' : (unit ?? settings.timeUnit);
  return {
    kind: 'wide',
    visits: named.map(({ column, time, unit }) => ({
      column,
      years: toYears(time, requireUnit(table, column, unitOf(unit))),
    })),
  };
}

function findLayout(table: Table, settings: FileSettings): Layout {
  const isLong = !settings.visits && findColumn(table, 'value', settings) !== undefined;
  const wide = isLong ? undefined : wideLayout(table, settings);
  if (wide) return wide;
  const value = requireColumn(table, 'value', settings);
  const asksForDates = settings.columns?.visitDate !== undefined || settings.columns?.treatmentDate !== undefined;
  if (
    asksForDates ||
    (findColumn(table, 'time', settings) === undefined && findColumn(table, 'visitDate', settings) !== undefined)
  ) {
    return {
      kind: 'dates',
      visitDate: requireColumn(table, 'visitDate', settings),
      treatmentDate: requireColumn(table, 'treatmentDate', settings),
      value,
    };
  }
  const time = requireColumn(table, 'time', settings);
  return {
    kind: 'elapsed',
    time,
    unit: requireUnit(table, time, settings.timeUnit ?? timeUnitOf(table.columns[time])),
    value,
  };
}

export function layoutColumns(layout: Layout): number[] {
  if (layout.kind === 'wide') return layout.visits.map((visit) => visit.column);
  return layout.kind === 'dates' ? [layout.visitDate, layout.treatmentDate, layout.value] : [layout.time, layout.value];
}

/** Settles which column plays which part, from the settings and then from the names. Whatever is open is an error. */
export function resolveMapping(table: Table, settings: FileSettings, needsStudy: boolean): Mapping {
  const subject = requireColumn(table, 'subject', settings);
  const layout = findLayout(table, settings);
  const hasStudy = settings.columns?.study !== undefined || table.columns.some((name) => folded(name) === 'study');
  const study = needsStudy || hasStudy || settings.studyLabels ? requireColumn(table, 'study', settings) : undefined;
  const used = [subject, ...layoutColumns(layout), ...(study === undefined ? [] : [study])];
  const twice = used.find((column, index) => used.indexOf(column) !== index);
  if (twice !== undefined)
    throw errorAt({ file: table.file, column: table.columns[twice] }, message('column-used-twice', {}));
  return { study, subject, layout };
}
