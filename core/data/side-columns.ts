import { nameKey, timeUnitOf } from './column-names.ts';
import { isMissing } from './numbers.ts';
import type { FileSettings } from './settings.ts';
import { distinctCells, folded, type Table } from './table.ts';
import { timeLabelOf, unitOfWord } from './time-units.ts';

// Columns that play no part themselves, and say something of one that does.

export function isIgnored(name: string, { ignoreColumns = [] }: FileSettings): boolean {
  return ignoreColumns.some((ignored) => folded(ignored) === folded(name));
}

/** The columns whose name keys match, in the order of the patterns, less those that the plan says make no difference. */
export function sideColumns(table: Table, settings: FileSettings, ...patterns: (RegExp | string)[]): number[] {
  const keys = table.columns.map((name) => (isIgnored(name, settings) ? '' : nameKey(name)));
  const matches = (key: string, pattern: RegExp | string): boolean =>
    key !== '' && (typeof pattern === 'string' ? key === pattern : pattern.test(key));
  return [...new Set(patterns.flatMap((pattern) => [...keys.keys()].filter((k) => matches(keys[k], pattern))))];
}

const UNIT = '(units?|uom|einheit(en)?|unites?|unidad(es?)?|unita|eenheid|enhe[td]|yksikko|jednostka)';
const PLAIN_UNIT = new RegExp(`^${UNIT}$`);
const VALUE_UNIT = new RegExp(
  `^(value|result|outcome|lab|test|assay|measure(ment)?|std|standard|reported)${UNIT}$|^unitsofmeasure|^unitofmeasure`,
);
const TIME_UNIT = new RegExp(`^(time|visit|timepoint|followup|zeit)${UNIT}$|^units?(of)?time$`);

/** `AVALU` beside `AVAL`, or `fix_unit` beside `fix`. */
function ownUnitNames(name: string): string[] {
  const key = nameKey(name);
  return [`${key}u`, `${key}unit`, `${key}units`, `unit${key}`];
}

function holdsTimeUnits({ rows }: Table, column: number): boolean {
  const labels = distinctCells(rows, column);
  labels.delete(null);
  // A lone "m" is more likely metres.
  return labels.size > 0 && [...labels].every((label) => unitOfWord(label) && String(label).length > 1);
}

export function timeUnitColumn(table: Table, time: number, settings: FileSettings): number | undefined {
  const name = table.columns[time];
  const named = nameKey(name) === 'time' && !/[([]/.test(name) ? undefined : timeUnitOf(name, settings);
  if (named === 'studyDays') return undefined;
  const own = sideColumns(table, settings, ...ownUnitNames(name), TIME_UNIT).find((column) =>
    table.rows.some((row) => !isMissing(row[column])),
  );
  return own ?? (named ? undefined : sideColumns(table, settings, PLAIN_UNIT).find((k) => holdsTimeUnits(table, k)));
}

export function hasTimeLabels({ rows }: Table, column: number): boolean {
  return rows.some((row) => typeof row[column] === 'string' && /[a-z]/i.test(row[column]) && timeLabelOf(row[column]));
}

/** A column of visit names such as "Week 4", for a file that gives time in no other way. */
export function visitLabelColumn(table: Table, settings: FileSettings): number | undefined {
  const names = /^(a?visit|visit(name|label)|time(point)?(label)?|event|(redcap)?eventname)$/;
  return sideColumns(table, settings, names).find((column) => hasTimeLabels(table, column));
}

/** `value` is absent in a wide layout. */
export function valueUnitColumn(table: Table, value: number | undefined, settings: FileSettings): number | undefined {
  const name = value === undefined ? 'value' : table.columns[value];
  const key = nameKey(name);
  const own: (string | RegExp)[] = [key.replace(/(?<=stres)[nc]$/, 'u'), ...ownUnitNames(name)];
  if (key === 'aval') {
    // The collected result's unit is that of AVAL only where the one is a copy of the other.
    const [source] = sideColumns(table, settings, /^..stresn$/);
    if (source === undefined || table.rows.every((row) => row[source] === null || row[source] === row[value as number]))
      own.push(/^..stresu$/);
  }
  return sideColumns(table, settings, ...own, VALUE_UNIT, PLAIN_UNIT).find(
    (column) => column !== value && !holdsTimeUnits(table, column),
  );
}
