import type { Workbook, Worksheet } from 'exceljs';
import { cellText, styleHeader, TEXT_ALIGNMENT } from '../writers/sheets.ts';

export const FOUR_DECIMALS = '0.0000';

export interface Column {
  header: string;
  width?: number;
  /** Absent for text. */
  format?: string;
}

export const numberColumn = (header: string): Column => ({ header, format: FOUR_DECIMALS });

export function addTableSheet(
  workbook: Workbook,
  name: string,
  columns: readonly Column[],
  frozenColumns = 0,
): Worksheet {
  const sheet = workbook.addWorksheet(name, { views: [{ state: 'frozen', xSplit: frozenColumns, ySplit: 1 }] });
  sheet.columns = columns.map(({ header, format, width = Math.max(11, header.length + 3) }) => ({
    header: cellText(header),
    width,
    style: format ? { numFmt: format } : { alignment: TEXT_ALIGNMENT },
  }));
  sheet.getRow(1).eachCell((cell, k) => styleHeader(cell, columns[k - 1].format !== undefined));
  return sheet;
}

/** So many rows under the sheet's header, in some of its columns. */
export function rangeOf(sheet: Worksheet, rows: number, firstColumn: number, columns = 1): string {
  const [first, last] = [firstColumn, firstColumn + columns - 1].map((column) => sheet.getColumn(column).letter);
  return `${sheet.name}!$${first}$2:$${last}$${rows + 1}`;
}
