import type { Worksheet } from 'exceljs';
import type { PartEdit } from './office-zip.ts';
import { cellText } from './sheets.ts';

/** NaN leaves its cell empty. */
export type StreamedCell = number | string;

export interface StreamedRows {
  count: number;
  rows(): Iterable<readonly StreamedCell[]>;
  /** Fewer digits make a smaller file. All of them if absent. */
  digits?: number;
}

const escapedForXml = (text: string): string => text.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);

/**
 * Puts rows under a sheet's header as it is packed: as cell objects, millions of them would not fit in memory. Each
 * cell takes the style of its column.
 */
export function withRows(sheet: Worksheet, { count, rows, digits }: StreamedRows): Record<string, PartEdit> {
  const letters = sheet.columns.map((_, k) => sheet.getColumn(k + 1).letter);
  function* edit(xml: string): Generator<string> {
    const extent = `<dimension ref="A1:${letters[letters.length - 1]}${count + 1}"/>`;
    const [before, after] = xml.replace(/<dimension [^>]*>/, extent).split('</sheetData>');
    const styles = letters.map(() => '');
    for (const [column] of xml.matchAll(/<col [^>]*>/g)) {
      const [min, max, style] = ['min', 'max', 'style'].map(
        (name) => new RegExp(` ${name}="(\\d+)"`).exec(column)?.[1],
      );
      if (style) styles.fill(` s="${style}"`, Number(min) - 1, Number(max));
    }
    yield before;
    let number = 1;
    let lastValue = NaN;
    let lastText = '';
    for (const row of rows()) {
      let cells = `<row r="${++number}">`;
      for (let k = 0; k < row.length; k++) {
        const value = row[k];
        if (typeof value === 'string') {
          cells += `<c r="${letters[k]}${number}" t="inlineStr"><is><t>${escapedForXml(cellText(value))}</t></is></c>`;
        } else if (Number.isFinite(value)) {
          // Past the plateau a row repeats itself, and writing a number is most of the work.
          if (value !== lastValue)
            lastText = digits && !Number.isInteger(value) ? value.toPrecision(digits) : String(value);
          lastValue = value;
          cells += `<c r="${letters[k]}${number}"${styles[k]}><v>${lastText}</v></c>`;
        }
      }
      yield `${cells}</row>`;
    }
    yield `</sheetData>${after}`;
  }
  return { [`xl/worksheets/sheet${sheet.id}.xml`]: edit };
}

/** Ranges are named in the XML, because exceljs would make an object for every cell of one. */
export function withNames(ranges: Record<string, string>): Record<string, PartEdit> {
  const names = Object.entries(ranges).map(([name, range]) => `<definedName name="${name}">${range}</definedName>`);
  return {
    'xl/workbook.xml': (xml) => [
      xml.replace('</sheets>', () => `</sheets><definedNames>${names.join('')}</definedNames>`),
    ],
  };
}
