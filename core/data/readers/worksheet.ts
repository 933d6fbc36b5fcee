import { message } from '../../messages/message.ts';
import { counted } from '../../wording.ts';
import { checkTableSize } from '../limits.ts';
import { isoDate, textCell, type Cell, type Table } from '../table.ts';
import { scanXml } from './xml.ts';

export type NumberStyle = 'plain' | 'date' | 'percent';

/** What the sheets of one workbook share. */
export interface WorkbookParts {
  file: string;
  sharedStrings: string[];
  styles: NumberStyle[];
  countsFrom1904: boolean;
}

const UNIX_EPOCH_IN_1900_SYSTEM = 25_569;
const UNIX_EPOCH_IN_1904_SYSTEM = 24_107;

/** Collects the text of a string item: all its rich-text runs, without the phonetic guide. */
export class RichText {
  private text = '';
  private inGuide = false;

  open(name: string): void {
    if (name === 'rPh') this.inGuide = true;
  }

  close(name: string, text: string): void {
    if (name === 'rPh') this.inGuide = false;
    if (name === 't' && !this.inGuide) this.text += text;
  }

  take(): string {
    const text = this.text.replace(/_x([0-9a-f]{4})_/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
    this.text = '';
    return text;
  }
}

/** `B3` is row 2, column 1. */
function positionOf(reference: string): [number, number] {
  const [, letters, digits] = /^([A-Z]+)(\d+)$/.exec(reference) ?? [];
  if (!letters) throw new Error('a cell has no valid address');
  return [Number(digits) - 1, [...letters].reduce((column, letter) => column * 26 + letter.charCodeAt(0) - 64, 0) - 1];
}

function cellOf(parts: WorkbookParts, type: string, style: NumberStyle, raw: string): Cell {
  if (type === 's') return textCell(parts.sharedStrings[Number(raw)]);
  if (type === 'b') return raw === '1' ? 'TRUE' : 'FALSE';
  if (type !== 'n' || raw.trim() === '' || !Number.isFinite(Number(raw))) return textCell(raw);
  if (style !== 'date') return Number(raw);
  return isoDate(Number(raw) - (parts.countsFrom1904 ? UNIX_EPOCH_IN_1904_SYSTEM : UNIX_EPOCH_IN_1900_SYSTEM));
}

/** A sheet's cells as a rectangle, with each merged range filled from its first cell. Stops early at `mostRows`. */
export function readWorksheet(
  parts: WorkbookParts,
  xml: Uint8Array,
  mostRows = Infinity,
): { grid: Cell[][]; notes: Table['notes'] } {
  const grid: Cell[][] = [];
  const inline = new RichText();
  let row = -1;
  let column = -1;
  let width = 0;
  let hiddenRows = 0;
  let percentCells = 0;
  let cell = { type: 'n', style: 'plain' as NumberStyle, raw: undefined as string | undefined, hasFormula: false };
  const put = (atRow: number, atColumn: number, value: Cell): void => {
    width = Math.max(width, atColumn + 1);
    checkTableSize(parts.file, Math.max(grid.length, atRow + 1), width);
    while (grid.length <= atRow) grid.push([]);
    while (grid[atRow].length < atColumn) grid[atRow].push(null);
    grid[atRow][atColumn] = value;
  };
  const merge = (range: string): void => {
    const corners = range.split(':').map(positionOf);
    const [top, left] = corners[0];
    const [bottom, right] = corners[corners.length - 1];
    const value = grid[top]?.[left] ?? null;
    if (value === null) return;
    for (let r = top; r <= Math.min(bottom, grid.length - 1); r++) {
      for (let c = left; c <= Math.min(right, width - 1); c++) put(r, c, value);
    }
  };

  scanXml(xml, {
    open(name, attributes) {
      inline.open(name);
      if (name === 'row') {
        [row, column] = [attributes.r ? Number(attributes.r) - 1 : row + 1, -1];
        if (attributes.hidden === '1' || attributes.hidden === 'true') hiddenRows++;
      } else if (name === 'c') {
        column = attributes.r ? positionOf(attributes.r)[1] : column + 1;
        cell = {
          type: attributes.t ?? 'n',
          style: parts.styles[Number(attributes.s ?? 0)],
          raw: undefined,
          hasFormula: false,
        };
      } else if (name === 'mergeCell') merge(attributes.ref ?? '');
    },
    close(name, text) {
      inline.close(name, text);
      if (name === 'v') cell.raw = text;
      else if (name === 'is') cell.raw = inline.take();
      else if (name === 'f') cell.hasFormula = true;
      else if (name === 'c') {
        const isUncalculated = cell.hasFormula && (cell.raw === undefined || (cell.raw === '' && cell.type !== 'str'));
        const value = isUncalculated
          ? 'a formula with no saved result'
          : cell.raw
            ? cellOf(parts, cell.type, cell.style, cell.raw)
            : null;
        if (value !== null) put(row, column, value);
        if (typeof value === 'number' && cell.style === 'percent') percentCells++;
      }
    },
    isDone: () => grid.length >= mostRows,
  });

  for (const cells of grid) while (cells.length < width) cells.push(null);
  const notes = [];
  if (hiddenRows > 0) notes.push(message('hidden-rows', { count: hiddenRows }));
  if (percentCells > 0)
    notes.push(
      `The sheet has ${counted(percentCells, 'cell')} formatted as a percentage, read as stored: 35% is 0.35.`,
    );
  return { grid, notes };
}
