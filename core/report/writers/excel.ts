import type { Cell, Row, Workbook, Worksheet } from 'exceljs';
import { captionOf, WARNING_LEAD, type Appendix } from '../appendix.ts';
import { spansOf, unmarked } from '../confidentiality/spans.ts';
import type { Block } from '../document.ts';
import { formatCell, withPlainNumbers, type ReportTable } from '../table.ts';
import { repack } from './office-zip.ts';
import {
  addText,
  cellText,
  heightFor,
  markConfidential,
  newWorkbook,
  styleHeader,
  TEXT_ALIGNMENT,
  TEXT_WIDTH,
  TITLE_FONT,
} from './sheets.ts';

const HEADER_ROW = 3;
const PAPER_SIZES = { a4: 9, letter: undefined };

/** A cell takes one fill, so the whole of it is highlighted, and the confidential pieces are underlined. */
function markPieces(cell: Cell): void {
  const spans = typeof cell.value === 'string' ? spansOf(cell.value) : [];
  if (!spans.some(({ isConfidential }) => isConfidential)) return;
  markConfidential(cell);
  cell.value = {
    richText: spans.map(({ text, isConfidential }) => ({
      text,
      font: { ...cell.font, underline: isConfidential },
    })),
  };
}

function addTitle(sheet: Worksheet, title: string): Row {
  const row = Object.assign(sheet.addRow([cellText(title)]), { font: TITLE_FONT });
  markPieces(row.getCell(1));
  return row;
}

function addSheet(workbook: Workbook, id: string, { header, footer, paper }: Appendix): Worksheet {
  const stem = id.replace(/\W/g, '').slice(0, 27);
  let name = stem;
  for (let copy = 2; workbook.worksheets.some((sheet) => sheet.name.toLowerCase() === name.toLowerCase()); copy++)
    name = `${stem}_${copy}`;
  return workbook.addWorksheet(name, {
    pageSetup: { paperSize: PAPER_SIZES[paper], orientation: 'landscape', fitToPage: true, fitToHeight: 0 },
    headerFooter: { oddHeader: `&R${header}`, oddFooter: `&L&8${footer}` },
  });
}

function fillTable(sheet: Worksheet, table: ReportTable, block: Block): void {
  const { columns, rows, title, note } = withPlainNumbers(table);
  const texts = rows.map((row) => row.map((cell, k) => formatCell(cell, columns[k])));
  const widths = columns.map(({ label }, k) =>
    Math.min(70, 3 + Math.max(8, Math.min(14, 1.15 * label.length), ...texts.map((row) => 1.1 * row[k].length))),
  );
  widths.forEach((width, k) => (sheet.getColumn(k + 1).width = width));
  const markAsDue = block.isConfidential ? markConfidential : markPieces;
  addTitle(sheet, captionOf(block, title));
  sheet.addRow([]);
  const labels = columns.map(({ label }) => label);
  const header = sheet.addRow(labels.map(cellText));
  header.height = heightFor(
    labels,
    widths.map((width) => width - 3),
  );
  header.eachCell((cell, k) => styleHeader(cell, columns[k - 1].decimals !== undefined));
  header.eachCell(markAsDue);
  rows.forEach((values, index) => {
    const row = sheet.addRow(values.map((value) => (typeof value === 'string' ? cellText(value) : value)));
    row.height = heightFor(texts[index], widths);
    row.eachCell((cell, k) => {
      const { decimals = 2 } = columns[k - 1];
      // The text format keeps a name such as =1+1 from becoming a formula when its cell is edited.
      cell.numFmt =
        typeof cell.value === 'number' ? (0).toFixed(decimals) : String(cell.value).length < 255 ? '@' : 'General';
      cell.alignment = { vertical: 'top', wrapText: true, ...(typeof cell.value === 'string' && TEXT_ALIGNMENT) };
      markAsDue(cell);
    });
  });
  const range = `$A$${HEADER_ROW}:$${sheet.getColumn(columns.length).letter}$${HEADER_ROW + rows.length}`;
  // The suffix keeps a name such as DGP1 from being read as a cell.
  sheet.workbook.definedNames.add(`'${sheet.name}'!${range}`, `${sheet.name}_table`);
  sheet.views = [{ state: 'frozen', ySplit: HEADER_ROW, showGridLines: false }];
  sheet.pageSetup.printTitlesRow = `${HEADER_ROW}:${HEADER_ROW}`;
  if (!note) return;
  sheet.addRow([]);
  const cell = addText(
    sheet,
    note,
    widths.reduce((a, b) => a + b),
  );
  if (columns.length > 1) sheet.mergeCells(sheet.rowCount, 1, sheet.rowCount, columns.length);
  markAsDue(cell);
}

function textsOf(block: Block): string[] {
  if (block.kind === 'table' || block.kind === 'figure') return [];
  return block.kind === 'list'
    ? block.items.map((item) => `• ${item}`)
    : [(block.kind === 'warning' ? WARNING_LEAD : '') + block.text];
}

/** A contents sheet, the appendix's words on a second, and then one table a sheet. Figures are left to the other formats. */
export async function writeExcel(appendix: Appendix): Promise<Uint8Array> {
  const workbook = newWorkbook(unmarked(appendix.title));
  const [contents, words] = ['Contents', 'Text'].map((name) => addSheet(workbook, name, appendix));
  for (const sheet of [contents, words]) {
    sheet.getColumn(1).width = TEXT_WIDTH;
    sheet.views = [{ showGridLines: false }];
  }
  contents.getColumn(2).width = 30;
  addTitle(contents, appendix.title);
  for (const remark of [...appendix.remarks, appendix.footer]) markPieces(addText(contents, remark));
  contents.addRow([]);
  contents.addRow(['Table', 'Sheet']).eachCell((cell) => styleHeader(cell, false));
  const links: string[] = [];
  const list = (caption: string, { name }: Worksheet): void => {
    const row = contents.addRow([cellText(caption), name]);
    markPieces(row.getCell(1));
    links.push(`<hyperlink ref="B${row.number}" location="'${name}'!A1" display="${name}"/>`);
    row.getCell(2).font = { name: 'Calibri', size: 11, color: TITLE_FONT.color };
  };
  list('The summary, warnings and other text', words);

  for (const { title, blocks } of appendix.sections) {
    if (blocks.some((block) => textsOf(block).length > 0)) addTitle(words, title).height = 28;
    for (const block of blocks) {
      for (const text of textsOf(block)) markPieces(addText(words, text));
      if (block.kind !== 'table' || block.standsFor === 'figure') continue;
      const sheet = addSheet(workbook, block.table.id, appendix);
      fillTable(sheet, block.table, block);
      list(captionOf(block, block.table.title), sheet);
    }
  }
  // exceljs would write each link as an external one too, which Excel fails to follow.
  const withLinks = (xml: string): string[] => [
    xml.replace('<pageMargins', () => `<hyperlinks>${links.join('')}</hyperlinks><pageMargins`),
  ];
  const bytes = new Uint8Array(await workbook.xlsx.writeBuffer());
  return Buffer.concat([...repack(bytes, appendix.date, { [`xl/worksheets/sheet${contents.id}.xml`]: withLinks })]);
}
