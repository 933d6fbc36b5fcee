import { AXIS_UNITS, type AxisUnit } from '../../core/time-axis.ts';
import { quoted } from '../../core/wording.ts';

export const GRID_COLUMNS = ['Time', 'Mean', 'n', 'SD'];
const HEADINGS = [/^(time|year|month|week|day)s?\b/i, /^mean$/i, /^n$/i, /^sd$/i];

export interface PastedMeans {
  /** The grid's column for each cell of a line. */
  places: number[];
  lines: string[][];
  /** That which a heading names. */
  unit?: AxisUnit;
}

/**
 * Cells from a spreadsheet, or lines from a paper, that are pasted at a column of the grid. Undefined for a single value.
 * Headings decide the columns, so that a standard error or a median is not taken for something else.
 */
export function pastedMeans(text: string, column: number): PastedMeans | undefined {
  const block = text
    .replace(/[\r\n]+$/, '')
    .split(/\r?\n/)
    .map((line) =>
      (text.includes('\t') ? line.split('\t') : line.trim().split(/\s*;\s*|\s+/)).map((cell) => cell.trim()),
    );
  const [first] = block;
  // One line with one space is more likely "Week 4" than two cells.
  if (block.length === 1 && first.length < (text.includes('\t') ? 2 : 3)) return undefined;
  if (block.slice(1).some(([label]) => /^(n|mean|sd)\b/i.test(label)))
    throw new Error('The grid takes one line for each time, and this table has one for each statistic.');
  const hasHeadings = !/\d/.test(first.join());
  const lines = block.slice(hasHeadings ? 1 : 0);
  const width = Math.max(...block.map(({ length }) => length));
  const places = hasHeadings
    ? first.map((heading) => HEADINGS.findIndex((pattern) => pattern.test(heading)))
    : Array.from({ length: width }, (_, k) => column + k);
  const strange = first.find((_, k) => hasHeadings && places.indexOf(places[k]) !== (places[k] < 0 ? -1 : k));
  if (strange !== undefined)
    throw new Error(`The grid has no place for ${quoted(strange)}. Paste only the time, the mean, n and the SD.`);
  if (width > places.length || places.some((place) => place >= GRID_COLUMNS.length))
    throw new Error('What was pasted does not fit. Copy one line for each time, with only its time, mean, n and SD.');
  const timeHeading = hasHeadings ? (first[places.indexOf(0)] ?? '').toLowerCase() : '';
  return { places, lines, unit: AXIS_UNITS.find((unit) => timeHeading.includes(unit.slice(0, -1))) };
}
