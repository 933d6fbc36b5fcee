import type { Cell, Style, Workbook, Worksheet } from 'exceljs';
import { repack, type PartEdit } from './office-zip.ts';
import { cellText } from './sheets.ts';

/** NaN leaves a cell empty, and as the result of a formula it is #N/A. */
export type StreamedCell = number | string | { formula: string; result: number | string };

/** Rows that go under all that a sheet has, as it is packed: as cell objects, millions would not fit in memory. */
export interface StreamedSheet {
  sheet: Worksheet;
  count: number;
  rows(): Iterable<readonly StreamedCell[]>;
  /** Fewer digits make a smaller file. All of them if absent. */
  digits?: number;
  /** For each column. Its own style if absent. */
  styles?: Partial<Style>[];
  /** By name. They are named in the XML, because exceljs would make an object for every cell of one. */
  ranges: Record<string, string>;
}

const escapedForXml = (text: string): string => text.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);

/** What follows a cell's address and style. */
function contentOf(value: Exclude<StreamedCell, number>): string {
  if (typeof value === 'string') return ` t="inlineStr"><is><t>${escapedForXml(cellText(value))}</t></is></c>`;
  const { formula, result } = value;
  const [type, stored] =
    typeof result === 'string' ? [' t="str"', result] : Number.isNaN(result) ? [' t="e"', '#N/A'] : ['', `${result}`];
  return `${type}><f>${escapedForXml(formula)}</f><v>${escapedForXml(stored)}</v></c>`;
}

/** Adds a row of zeros, so that exceljs gives their styles numbers. The edit puts the streamed rows in its place. */
function withRows({ sheet, count, rows, digits, styles }: StreamedSheet, decorate?: (cell: Cell) => void): PartEdit {
  const letters = sheet.columns.map((_, k) => sheet.getColumn(k + 1).letter);
  const pattern = sheet.addRow(letters.map(() => 0));
  pattern.eachCell((cell, k) => {
    cell.style = { ...(styles?.[k - 1] ?? cell.style) };
    decorate?.(cell);
  });
  return function* (xml) {
    const extent = `<dimension ref="A1:${letters[letters.length - 1]}${pattern.number - 1 + count}"/>`;
    const [data, after] = xml.replace(/<dimension [^>]*>/, extent).split('</sheetData>');
    const start = data.lastIndexOf('<row ');
    const styled = Array.from(data.slice(start).matchAll(/<c r="\w+"( s="\d+")?/g), ([, style = '']) => style);
    yield data.slice(0, start);
    let number = pattern.number - 1;
    let lastValue = NaN;
    let lastText = '';
    for (const row of rows()) {
      let cells = `<row r="${++number}">`;
      for (let k = 0; k < row.length; k++) {
        const value = row[k];
        if (typeof value !== 'number') cells += `<c r="${letters[k]}${number}"${styled[k]}${contentOf(value)}`;
        else if (Number.isFinite(value)) {
          // Past the plateau a row repeats itself, and writing a number is most of the work.
          if (value !== lastValue)
            lastText = digits && !Number.isInteger(value) ? value.toPrecision(digits) : String(value);
          lastValue = value;
          cells += `<c r="${letters[k]}${number}"${styled[k]}><v>${lastText}</v></c>`;
        }
      }
      yield `${cells}</row>`;
    }
    yield `</sheetData>${after}`;
  };
}

/** The workbook's bytes, with these rows and ranges. `decorate` changes the style of every streamed cell. */
export async function packStreamed(
  workbook: Workbook,
  sheets: readonly StreamedSheet[],
  date: Date,
  decorate?: (cell: Cell) => void,
): Promise<Iterable<Uint8Array>> {
  const edits = sheets.map((each) => [`xl/worksheets/sheet${each.sheet.id}.xml`, withRows(each, decorate)] as const);
  const names = sheets.flatMap(({ ranges }) =>
    Object.entries(ranges).map(([name, range]) => `<definedName name="${name}">${range}</definedName>`),
  );
  return repack(new Uint8Array(await workbook.xlsx.writeBuffer()), date, {
    ...Object.fromEntries(edits),
    'xl/workbook.xml': (xml) => [
      xml.replace('</sheets>', () => `</sheets><definedNames>${names.join('')}</definedNames>`),
    ],
  });
}
