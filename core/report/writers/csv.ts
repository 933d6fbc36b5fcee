export type CsvCell = string | number | null;

/** Spreadsheets run text that starts like a formula; an apostrophe makes them show it instead. */
function asPlainText(text: string): string {
  return /^\s*[=+\-@]|^[\t\r]/.test(text) ? `'${text}` : text;
}

export function delimitedLine(cells: readonly CsvCell[], separator = ',', decimalMark = '.'): string {
  const field = (cell: CsvCell): string => {
    if (typeof cell !== 'string') return String(cell ?? '').replace('.', decimalMark);
    const text = asPlainText(cell);
    return (separator === ',' ? /[",;\t\r\n]/ : /["\t\r\n]/).test(text) ? `"${text.replaceAll('"', '""')}"` : text;
  };
  return `${cells.map(field).join(separator)}\r\n`;
}

/** Without it, Excel reads UTF-8 in the local code page. */
export const BYTE_ORDER_MARK = '\ufeff';
