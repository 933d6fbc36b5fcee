import { errorAt } from '../errors.ts';
import { message } from '../messages/message.ts';
import { counted } from '../wording.ts';
import type { Ledger, Visit } from './ledger.ts';
import { isMissing } from './numbers.ts';
import type { FileSettings } from './settings.ts';
import { folded, memoised, type Cell, type Table } from './table.ts';

/** The index of a standard ADaM variable, or −1. */
export function adamColumn(table: Table, name: string): number {
  return table.columns.findIndex((column) => column.toUpperCase() === name);
}

export function isAdam(table: Table): boolean {
  return adamColumn(table, 'USUBJID') >= 0 && adamColumn(table, 'AVAL') >= 0;
}

function parametersOf(table: Table): string[] {
  const column = adamColumn(table, 'PARAMCD');
  const codes = column < 0 ? [] : table.rows.map((row) => String(row[column] ?? ''));
  return [...new Set(codes)].filter((code) => code !== '' && code.toUpperCase() !== 'PARAMCD');
}

/** A parameter's code, and the outcome that its PARAM describes, as in "Factor IX Activity (%)". */
export interface Parameter {
  code: string;
  outcome?: { name: string; unit?: string };
}

export function namedParameters(table: Table): Parameter[] {
  const codeColumn = adamColumn(table, 'PARAMCD');
  const nameColumn = adamColumn(table, 'PARAM');
  const names = new Map<string, Cell>();
  if (nameColumn >= 0) for (const row of table.rows) names.set(String(row[codeColumn]), row[nameColumn]);
  return parametersOf(table).map((code) => {
    const [, name, unit] = /^(.{1,80}?)(?:\s*\(([^()]{1,40})\))?$/.exec(String(names.get(code) ?? '')) ?? [];
    return { code, outcome: name ? { name, unit } : undefined };
  });
}

function chooseParameter(table: Table, wanted: string | undefined): string | undefined {
  const choices = parametersOf(table);
  const place = { file: table.file, setting: 'parameter', choices };
  if (wanted === undefined) {
    if (new Set(choices.map(folded)).size > 1)
      throw errorAt(place, message('which-parameter', { column: 'PARAMCD', choices }));
    return undefined;
  }
  if (choices.some((code) => folded(code) === folded(wanted))) return wanted;
  throw errorAt(place, message('no-such-parameter', { column: 'PARAMCD', wanted, choices }));
}

/** The rows of the chosen parameter that are observations. */
export function selectAdamRows(ledger: Ledger, indices: number[], settings: FileSettings): number[] {
  if (indices.length === 0) return indices;
  const { table } = ledger;
  const parameter = chooseParameter(table, settings.parameter);
  const codeColumn = adamColumn(table, 'PARAMCD');
  const typeColumn = adamColumn(table, 'DTYPE');
  if (parameter === undefined && typeColumn < 0) return indices;
  const isWanted = memoised((code) => parameter === undefined || folded(code) === folded(parameter));
  const derived: number[] = [];
  const kept = indices.filter((index) => {
    const row = table.rows[index];
    if (!isWanted(row[codeColumn])) {
      ledger.exclude(index, `Another parameter than ${parameter}`);
      return false;
    }
    if (settings.keepDerived || isMissing(row[typeColumn])) return true;
    ledger.exclude(index, `Derived or carried forward, not observed (DTYPE ${row[typeColumn]})`);
    derived.push(index);
    return false;
  });
  if (derived.length > 0) {
    ledger.warn(message('derived-rows-left-out', { count: derived.length }), derived);
  }
  return kept;
}

/** A result outside the assay's range has no AVAL, only text such as "<1" in AVALC. Dropping it would bias the mean. */
export function outOfRangeText(row: readonly Cell[], textColumn: number): string | undefined {
  const text = row[textColumn];
  return typeof text === 'string' && /^([<>≤≥]|blq|bloq|lloq|uloq)/i.test(text) ? text : undefined;
}

/** ADaM lists one measurement again under visit names such as "End of Treatment", often with no DTYPE. */
export function withoutRelistedVisits(ledger: Ledger, visits: Visit[]): Visit[] {
  const seen = new Set<string>();
  const copies: number[] = [];
  const isCopy = ({ study, subject, time, value, index }: Visit): boolean => {
    const key = `${study} ${time} ${value} ${subject}`;
    if (seen.has(key)) copies.push(index);
    return seen.size === seen.add(key).size;
  };
  const kept = ledger.without(visits, isCopy, 'The same measurement listed again, such as for "End of Treatment"');
  if (copies.length > 0)
    ledger.warn(
      `Left out ${counted(copies.length, 'row')} with the same patient, day and value as an earlier row.`,
      copies,
    );
  return kept;
}
