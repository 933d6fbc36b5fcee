import { formatCell, type ReportTable } from '../table.ts';

/** Longer words, such as hashes, are broken rather than given a wider column. */
const LONGEST_WORD = 22;
const LONGEST_LINE = 66;
const PADDING = 2.5;
/** In digits. */
export const INDENT = 2;

/** A table, or some of its columns, as text that fits a page. */
export interface PagePart {
  header: string[];
  rows: string[][];
  isNumber: boolean[];
  /** Text that follows a number stands clear of it. */
  isIndented: boolean[];
  /** Shares of the page's width. */
  widths: number[];
}

interface Column {
  label: string;
  cells: string[];
  isNumber: boolean;
  isIndented: boolean;
  /** In characters: with every cell wrapped as far as it can be, and with none wrapped. */
  least: number;
  ideal: number;
}

/** In digits, of which a space, a point or a bracket takes little more than half. */
const widthOf = (text: string): number => text.length - 0.4 * (text.match(/[ .()]/g)?.length ?? 0);
const longest = (texts: readonly string[]): number => texts.reduce((most, text) => Math.max(most, widthOf(text)), 0);
const sum = (columns: readonly Column[], key: 'least' | 'ideal'): number =>
  columns.reduce((total, column) => total + column[key], 0);

function measure(
  label: string,
  cells: string[],
  isNumber: boolean,
  followsNumber: boolean,
  longestWord: number,
): Column {
  const pieces = cells.flatMap((cell) => cell.split(isNumber ? / (?=\()/ : ' '));
  // Bold letters are wider.
  const heading = 1.15 * longest(label.split(' '));
  const least = Math.max(
    Math.min(LONGEST_WORD, heading),
    isNumber ? longest(pieces) : Math.min(longestWord, 1.1 * longest(pieces)),
  );
  const ideal = Math.max(
    least,
    Math.min(LONGEST_LINE, 1.05 * longest(cells)),
    Math.min(LONGEST_WORD, 1.15 * label.length),
  );
  const isIndented = followsNumber && !isNumber;
  const padding = PADDING + (isIndented ? INDENT : 0);
  return { label, cells, isNumber, isIndented, least: least + padding, ideal: ideal + padding };
}

/** Spare room goes to every column alike until it has all that it needs, so that short cells are the last to wrap. */
function widthsOf(columns: readonly Column[], room: number): number[] {
  const needs = columns.map(({ least, ideal }) => ideal - least);
  let spare = Math.max(0, room - sum(columns, 'least'));
  let most = 0;
  for (const [k, need] of needs.toSorted((a, b) => a - b).entries()) {
    most = Math.min(need, spare / (needs.length - k));
    spare -= most;
  }
  return columns.map(({ least }, k) => least + Math.min(needs[k], most));
}

function fit(columns: readonly Column[], room: number): PagePart {
  const widths = widthsOf(columns, room);
  const total = widths.reduce((a, b) => a + b);
  // An interval that does not fit goes under its estimate, in every row alike.
  const cells = columns.map((column, k) =>
    column.isNumber && longest(column.cells) + PADDING > (widths[k] * room) / total
      ? column.cells.map((cell) => cell.replace(' (', '\n('))
      : column.cells,
  );
  return {
    header: columns.map(({ label }) => label),
    rows: cells[0].map((_, row) => cells.map((column) => column[row])),
    isNumber: columns.map(({ isNumber }) => isNumber),
    isIndented: columns.map(({ isIndented }) => isIndented),
    widths: widths.map((width) => width / total),
  };
}

/** `room` is the page's width in digits. A table that is too wide is split, with its first column in every part. */
export function pageParts({ columns, rows }: ReportTable, room: number): PagePart[] {
  const [first, ...rest] = columns.map((column, k) =>
    measure(
      column.label,
      rows.map((row) => formatCell(row[k], column)),
      column.decimals !== undefined,
      columns[k - 1]?.decimals !== undefined,
      // Beside one other column, a hash has room to stay whole.
      columns.length === 2 ? LONGEST_LINE : LONGEST_WORD,
    ),
  );
  const groups = [[first]];
  for (const column of rest) {
    const group = groups[groups.length - 1];
    if (group.length > 1 && sum(group, 'least') + column.least > room) groups.push([first, column]);
    else group.push(column);
  }
  return groups.map((group) => fit(group, room));
}
