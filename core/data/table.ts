import type { Message } from '../messages/message.ts';

/** `data` holds both studies and has a column that tells them apart. */
export type SourceRole = 'data' | 'internal' | 'external';

export interface SourceFile {
  role: SourceRole;
  /** Without its folder. */
  name: string;
  bytes: Uint8Array;
}

/** Text is trimmed, an empty cell is null, and a date is ISO 8601 text. */
export type Cell = string | number | null;

export type TableFormat = 'text' | 'workbook' | 'sas-transport' | 'dataset-json';

/** What every reader returns. */
export interface Table {
  file: string;
  format: TableFormat;
  /** The sheet or data set that was read, and all that the file holds; empty for a format with only one. */
  name: string;
  names: string[];
  columns: string[];
  /** A row of a text file may be shorter than the header. */
  rows: Cell[][];
  /** The number that the user's own program shows for `rows[0]`. */
  firstRow: number;
  separator?: string;
  /** What the reader assumed or passed over. */
  notes: (Message | string)[];
}

export function textCell(text: string): Cell {
  // NUL is padding in fixed-width exports.
  return (text.includes('\0') ? text.replaceAll('\0', '') : text).trim() || null;
}

export function isEmptyRow(row: readonly Cell[]): boolean {
  return row.every((cell) => cell === null);
}

/** Text as it is compared with a keyword, a label or a column name: letter case and width do not count. */
export function folded(cell: Cell | undefined): string {
  return String(cell ?? '')
    .normalize('NFKC')
    .trim()
    .toLowerCase();
}

/** `days` may have a fraction, which becomes the time of day. Text that no date parses from is returned out of range. */
export function isoDate(daysSince1970: number): string {
  const date = new Date(Math.round(daysSince1970 * 86_400) * 1000);
  return Number.isNaN(date.getTime()) ? 'invalid date' : date.toISOString().slice(0, 19).replace('T00:00:00', '');
}

/** Remembers the answers of a function of one cell. Columns repeat few values, and folding text is slow. */
export function memoised<Value>(compute: (cell: Cell) => Value): (cell: Cell) => Value {
  const known = new Map<Cell, Value>();
  return (cell) => {
    if (!known.has(cell)) known.set(cell, compute(cell));
    return known.get(cell) as Value;
  };
}
