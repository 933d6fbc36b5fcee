import { InputError } from '../errors.ts';
import type { SourceRole } from '../file-roles.ts';
import type { AxisUnit } from '../time-axis.ts';
import { buildDataSet } from './data-set.ts';
import type { SourceFile, Table } from './table.ts';

const FILE_NAME = 'typed-means.tsv';
const AFTER_TIME = ['mean', 'n', 'sd'];

/** Published means as they stand in the app's grid. Each row has a time, a mean, an n and an SD. */
export interface TypedMeans {
  unit: AxisUnit;
  rows: string[][];
}

/** The grid as a file like any other. It is refused unless it can be read, with the fault led by its row in the grid. */
export function typedMeansFile(role: SourceRole, { unit, rows }: TypedMeans): SourceFile {
  const lineOf = (cells: readonly string[]): string =>
    `${cells.map((cell) => cell.replace(/[\s"]+/g, ' ').trim()).join('\t')}\n`;
  const end = rows.findLastIndex((row) => row.some((cell) => cell.trim() !== '')) + 1;
  const source = {
    role,
    name: FILE_NAME,
    bytes: Buffer.from([[unit, ...AFTER_TIME], ...rows.slice(0, end)].map(lineOf).join('')),
  };
  if (end === 0) throw new InputError('Type or paste at least one time, with its mean and n.');
  try {
    buildDataSet([source], { model: 'mixture' });
    return source;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    // These are asked about on the Data screen.
    if (error.place.setting === 'decimal' || error.place.setting === 'spread') return source;
    const { row = 1 } = error.place;
    throw new InputError({ ...error.detail, lead: row > 1 ? `Line ${row - 1} of the grid` : 'The grid' });
  }
}

/** The grid again, if this table was typed into it. */
export function typedMeansOf({ file, columns: [unit, ...others], rows }: Table): TypedMeans | undefined {
  if (file !== FILE_NAME || others.join() !== AFTER_TIME.join() || !/^(years|months|weeks|days)$/.test(unit))
    return undefined;
  const filled = rows.filter((row) => row.some((cell) => cell !== null));
  return { unit: unit as AxisUnit, rows: filled.map((row) => [0, 1, 2, 3].map((column) => String(row[column] ?? ''))) };
}
