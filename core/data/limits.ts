import { getHeapStatistics } from 'node:v8';
import { errorAt, type InputError } from '../errors.ts';
import { pow } from '../math/elementary.ts';
import { message } from '../messages/message.ts';
import type { Table } from './table.ts';

export const LIMITS = {
  fileBytes: 250e6,
  unpackedBytes: 250e6,
  rows: 2_000_000,
  columns: 16_384,
  cells: 30_000_000,
  patients: 100_000,
} as const;

const UNITS: Record<keyof typeof LIMITS, string> = {
  fileBytes: 'MB',
  unpackedBytes: 'MB when unpacked',
  rows: 'rows',
  columns: 'columns',
  cells: 'cells',
  patients: 'patients',
};

export function overLimit(file: string, limit: keyof typeof LIMITS): InputError {
  const amount = (limit.endsWith('Bytes') ? LIMITS[limit] / 1e6 : LIMITS[limit]).toLocaleString('en');
  return errorAt(
    { file },
    `the file is over the limit of ${amount} ${UNITS[limit]}. Export only the outcome, the patients and the columns that you need.`,
  );
}

export function checkTableSize(file: string, rows: number, columns: number): void {
  if (rows > LIMITS.rows) throw overLimit(file, 'rows');
  if (columns > LIMITS.columns) throw overLimit(file, 'columns');
  if (rows * columns > LIMITS.cells) throw overLimit(file, 'cells');
  checkMemory(file, rows, rows * columns);
}

/** Counted in the table itself, before any memory is spent on the patients. */
export function checkPatientCount({ file, rows }: Table, column: number): void {
  const subjects = new Set();
  for (const row of rows)
    if (row[column] && subjects.add(row[column]).size > LIMITS.patients) throw overLimit(file, 'patients');
}

/** Measured from reading to a finished data set, and rounded up. */
const HEAP_BYTES = { row: 300, cell: 30 };
/** The part of V8's heap limit that is for young objects, and so cannot hold a table. */
const YOUNG_BYTES = 192 * pow(2, 20);
const HEAP_LIMIT = getHeapStatistics().heap_size_limit;
const ALLOWED_BYTES = Math.max(HEAP_LIMIT - YOUNG_BYTES, HEAP_LIMIT / 4);

/** A file within the limits may still be too large for a process whose memory is capped, which would simply crash. */
export function checkMemory(file: string, rows: number, cells: number): void {
  const needed = rows * HEAP_BYTES.row + cells * HEAP_BYTES.cell;
  if (needed <= ALLOWED_BYTES) return;
  throw errorAt(
    { file },
    message('over-memory', { neededMb: Math.ceil(needed / 1e6), allowedMb: Math.floor(ALLOWED_BYTES / 1e6) }),
  );
}
