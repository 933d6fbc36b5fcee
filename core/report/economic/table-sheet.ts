import type { Workbook, Worksheet } from 'exceljs';
import { cellText, styleHeader, TEXT_ALIGNMENT } from '../writers/sheets.ts';

export interface Column {
  header: string;
  width?: number;
  /** Absent for text. */
  format?: string;
}

export const numberColumn = (header: string): Column => ({ header, format: '0.0000' });

/** The height of a header that has them. */
export const TWO_LINES = 32;

/** Wide enough for each line of the header. */
export function widthOf({ header, width }: Column, least: number): number {
  return width ?? Math.max(least, ...header.split('\n').map(({ length }) => Math.min(40, length + 3)));
}

export function addTableSheet(
  workbook: Workbook,
  name: string,
  columns: readonly Column[],
  frozenColumns = 0,
): Worksheet {
  const sheet = workbook.addWorksheet(name, { views: [{ state: 'frozen', xSplit: frozenColumns, ySplit: 1 }] });
  sheet.columns = columns.map((column) => ({
    header: cellText(column.header),
    width: widthOf(column, 11),
    style: column.format ? { numFmt: column.format } : { alignment: TEXT_ALIGNMENT },
  }));
  if (columns.some(({ header }) => header.includes('\n'))) sheet.getRow(1).height = TWO_LINES;
  sheet.getRow(1).eachCell((cell, k) => styleHeader(cell, columns[k - 1].format !== undefined));
  return sheet;
}

/** So many rows under the sheet's header, in some of its columns. */
export function rangeOf(sheet: Worksheet, rows: number, firstColumn: number, columns = 1): string {
  const [first, last] = [firstColumn, firstColumn + columns - 1].map((column) => sheet.getColumn(column).letter);
  return `${sheet.name}!$${first}$2:$${last}$${rows + 1}`;
}
