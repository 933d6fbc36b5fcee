import { errorAt } from '../errors.ts';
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

const ROLE_WORDS: Record<ColumnRole, string> = {
  study: 'the study (internal or external)',
  subject: "the patient's identifier",
  time: 'the time since treatment',
  value: 'the outcome',
  visitDate: 'the visit date',
  treatmentDate: 'the treatment date',
};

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
  const names = quotedList(found.map((index) => table.columns[index]));
  throw errorAt(
    { file: table.file, setting },
    `which of the columns ${names} holds ${ROLE_WORDS[role]}? Rename the others, or set "data.${setting}".`,
  );
}

function requireColumn(table: Table, role: ColumnRole, settings: FileSettings): number {
  const column = findColumn(table, role, settings);
  if (column !== undefined) return column;
  const twoFiles = role === 'study' ? ' Or give each study as a file of its own.' : '';
  throw errorAt(
    { file: table.file, setting: `columns.${role}` },
    `no column is known to hold ${ROLE_WORDS[role]}. Name it "${role}", or set "data.columns.${role}" to one of ${quotedList(table.columns.filter(Boolean), 50)}.${twoFiles}`,
  );
}

function requireUnit(table: Table, column: number, unit: TimeUnit | undefined): TimeUnit {
  if (unit) return unit;
  throw errorAt(
    { file: table.file, column: table.columns[column], setting: 'timeUnit' },
    `what is the unit of time? Set "data.timeUnit" to one of ${quotedList(TIME_UNITS)}.`,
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
      `the visit columns seem to hold different measures (${quotedList(named.map(({ column }) => table.columns[column]))}). List the ones to use in "data.visits".`,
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
    throw errorAt(
      { file: table.file, column: table.columns[twice] },
      'this column is given two parts. Check "data.columns".',
    );
  return { study, subject, layout };
}
