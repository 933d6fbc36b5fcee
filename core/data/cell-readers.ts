import { errorAt, type Place } from '../errors.ts';
import { message, type Message } from '../messages/message.ts';
import { quoted } from '../wording.ts';
import { parseDate, provenOrder, type DateOrder } from './dates.ts';
import { corrects } from './edition.ts';
import { doubtfulMark, parseNumber, provenMark, writtenNumberOf, type DecimalMark } from './numbers.ts';
import type { FileSettings } from './settings.ts';
import { memoised, type Cell, type Table } from './table.ts';

/** Reads the cell at an index into `table.rows` and a column, or throws an error that names it. */
export type CellReader = (index: number, column: number) => number;

export function placeOf(table: Table, index: number, column: number, setting?: string): Place {
  return { file: table.file, row: table.firstRow + index, column: table.columns[column], setting };
}

/** What the first telling cell of these columns proves. Any cell that disagrees is refused when it is read. */
function firstProof<Proof>(
  table: Table,
  columns: readonly number[],
  prove: (cell: Cell) => Proof | undefined,
): Proof | undefined {
  for (const row of table.rows) {
    for (const column of columns) {
      const proof = prove(row[column] ?? null);
      if (proof) return proof;
    }
  }
  return undefined;
}

/** `columns` are all those that hold numbers; they settle the decimal mark together. `mayHaveUnit` admits "30%". */
export function numberReader(
  table: Table,
  columns: readonly number[],
  settings: FileSettings,
  notANumber: (text: string) => Message | string,
  mayHaveUnit = false,
): CellReader {
  // Files separated by semicolons come from countries that group thousands with a point.
  const usual: DecimalMark | undefined = table.separator === ';' ? undefined : '.';
  const isAsSeen = corrects(settings, 'cellsAsSeen');
  const bare = (cell: Cell): Cell => {
    const written = isAsSeen ? writtenNumberOf(cell) : undefined;
    return written && (mayHaveUnit || !written.unit) ? written.text : cell;
  };
  const mark = settings.decimal ?? firstProof(table, columns, (cell) => provenMark(bare(cell))) ?? usual;
  return (index, column) => {
    const cell = bare(table.rows[index][column]);
    if (typeof cell === 'number' && Number.isFinite(cell)) return cell;
    const text = String(cell);
    const doubtful = settings.decimal ? undefined : doubtfulMark(text);
    if (doubtful && doubtful !== mark) {
      throw errorAt(placeOf(table, index, column, 'decimal'), message('which-decimal-mark', { text }));
    }
    const value = parseNumber(text, mark ?? '.');
    if (!Number.isNaN(value)) return value;
    if (provenMark(text)) {
      throw errorAt(
        placeOf(table, index, column),
        `${quoted(text)} does not use the decimal mark "${mark}" as the rest of the file does. Use one decimal mark throughout.`,
      );
    }
    throw errorAt({ ...placeOf(table, index, column), text }, notANumber(text));
  };
}

export function dateReader(table: Table, columns: readonly number[], settings: FileSettings): CellReader {
  const order: DateOrder | undefined = settings.dateOrder ?? firstProof(table, columns, memoised(provenOrder));
  const dayFirst = memoised((cell) => parseDate(cell, 'dmy'));
  const monthFirst = memoised((cell) => parseDate(cell, 'mdy'));
  return (index, column) => {
    const cell = table.rows[index][column];
    const day = (order === 'mdy' ? monthFirst : dayFirst)(cell);
    if (Number.isNaN(day)) {
      const fault = provenOrder(cell)
        ? `is not in the ${order === 'mdy' ? 'month-day' : 'day-month'} order of the other dates`
        : 'is not a whole date with a four-digit year';
      throw errorAt(placeOf(table, index, column), `${quoted(cell)} ${fault}. Write it like 2024-01-31.`);
    }
    if (!order && day !== monthFirst(cell)) {
      throw errorAt(placeOf(table, index, column, 'dateOrder'), message('which-date-order', { text: String(cell) }));
    }
    return day;
  };
}
