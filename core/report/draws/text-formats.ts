import { delimitedLine } from '../writers/csv.ts';
import type { DrawTable } from './draw-table.ts';

/** Nothing but a header and numbers, since programs read it. */
export function* drawsCsv(table: DrawTable): Generator<string> {
  yield delimitedLine(['draw', ...table.names]);
  let draw = 0;
  for (const row of table.rows())
    yield delimitedLine([++draw, ...row.map((value) => (Number.isNaN(value) ? null : value))]);
}

/** CODA, as BUGS and JAGS write it: each quantity's draws in turn, with an index of their lines. */
export function* codaChain(table: DrawTable): Generator<string> {
  for (const column of table.columns())
    yield Array.from(column, (value, k) => `${k + 1}\t${Number.isNaN(value) ? 'NA' : value}\n`).join('');
}

export function codaIndex({ names, count }: DrawTable): string {
  return names.map((name, k) => `${name}\t${k * count + 1}\t${(k + 1) * count}\n`).join('');
}
