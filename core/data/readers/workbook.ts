import { posix } from 'node:path';
import { errorAt } from '../../errors.ts';
import { message } from '../../messages/message.ts';
import type { FileSettings } from '../settings.ts';
import type { Table } from '../table.ts';
import { chooseTable } from './choose-table.ts';
import { findHeader, HEADER_SEARCH_ROWS, tableInGrid } from './grid.ts';
import { readWorksheet, RichText, type NumberStyle, type WorkbookParts } from './worksheet.ts';
import { scanXml } from './xml.ts';
import { openZip } from './zip.ts';

// Read straight from the XML: exceljs loses a formula result of zero, and holds a whole workbook in memory.

function sharedStringsOf(xml: Uint8Array): string[] {
  const strings: string[] = [];
  const item = new RichText();
  scanXml(xml, {
    open: (name) => item.open(name),
    close(name, text) {
      item.close(name, text);
      if (name === 'si') strings.push(item.take());
    },
  });
  return strings;
}

function styleOf(formatId: number, customCode: string | undefined): NumberStyle {
  if (customCode !== undefined) {
    const symbols = customCode.replace(/"[^"]*"|[\\_*].|\[[^\]]*\]|general/gi, '');
    return /[dmyhs]/i.test(symbols) ? 'date' : symbols.includes('%') ? 'percent' : 'plain';
  }
  const builtInDates = [
    [14, 22],
    [27, 36],
    [45, 47],
    [50, 58],
  ];
  if (builtInDates.some(([first, last]) => formatId >= first && formatId <= last)) return 'date';
  return formatId === 9 || formatId === 10 ? 'percent' : 'plain';
}

function stylesOf(xml: Uint8Array): NumberStyle[] {
  const codes = new Map<number, string | undefined>();
  const styles: NumberStyle[] = [];
  let inCellFormats = false;
  scanXml(xml, {
    open(name, { numFmtId, formatCode }) {
      if (name === 'numFmt') codes.set(Number(numFmtId), formatCode);
      if (name === 'cellXfs') inCellFormats = true;
      if (name === 'xf' && inCellFormats) styles.push(styleOf(Number(numFmtId), codes.get(Number(numFmtId))));
    },
    close(name) {
      if (name === 'cellXfs') inCellFormats = false;
    },
  });
  return styles;
}

export function readWorkbook(file: string, bytes: Uint8Array, settings: FileSettings): Table {
  const entries = openZip(file, bytes);
  if (!entries.has('xl/workbook.xml')) {
    throw errorAt(
      { file },
      'this archive is not an .xlsx workbook. Unpack it, or save it from the spreadsheet program as .xlsx or CSV.',
    );
  }
  const part = (path: string): Buffer => {
    const unpack = entries.get(path.toLowerCase());
    if (!unpack) throw new Error(`${path} is missing`);
    return unpack();
  };

  const parts: WorkbookParts = { file, sharedStrings: [], styles: [], countsFrom1904: false };
  const sheetPaths = new Map<string | undefined, string>();
  scanXml(part('xl/_rels/workbook.xml.rels'), {
    open(_, { Id, Type = '', Target = '' }) {
      const path = posix.resolve('/xl', Target).slice(1);
      if (Type.endsWith('/sharedStrings')) parts.sharedStrings = sharedStringsOf(part(path));
      if (Type.endsWith('/styles')) parts.styles = stylesOf(part(path));
      if (Type.endsWith('/worksheet')) sheetPaths.set(Id, path);
    },
  });
  const sheets = new Map<string, Buffer>();
  scanXml(part('xl/workbook.xml'), {
    open(name, attributes) {
      if (name === 'workbookPr') parts.countsFrom1904 = attributes.date1904 === '1' || attributes.date1904 === 'true';
      const path =
        name === 'sheet' && sheetPaths.get(Object.entries(attributes).find(([key]) => key.endsWith(':id'))?.[1]);
      if (path) sheets.set(attributes.name ?? '', part(path));
    },
  });

  const tops = [...sheets].map(([name, xml]) => ({ name, grid: readWorksheet(parts, xml, HEADER_SEARCH_ROWS).grid }));
  const filled = tops.filter(({ grid }) => grid.length > 0);
  const names = filled.map(({ name }) => name);
  const likely = filled.filter(({ grid }) => findHeader(grid, settings).score >= 2).map(({ name }) => name);
  const name = chooseTable(file, 'sheet', names, likely, settings.table);
  const { grid, notes } = readWorksheet(parts, sheets.get(name) as Buffer);
  if (names.length > 1 && settings.table === undefined) {
    notes.push(message('sheet-chosen', { name, others: names.filter((other) => other !== name) }));
  }
  const table = tableInGrid(file, grid, settings);
  return { ...table, format: 'workbook', name, names, notes: [...table.notes, ...notes] };
}
