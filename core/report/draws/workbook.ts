import { repack } from '../writers/office-zip.ts';
import { addText, newWorkbook, styleHeader, TEXT_WIDTH, TITLE_FONT } from '../writers/sheets.ts';
import type { DrawTable } from './draw-table.ts';

const TITLE = 'Draws for probabilistic sensitivity analysis';

/** The rows go straight into the sheet's XML as it is packed: as cell objects, millions of them would not fit in memory. */
function* withRows(xml: string, table: DrawTable, letters: readonly string[]): Generator<string> {
  const extent = `<dimension ref="A1:${letters[letters.length - 1]}${table.count + 1}"/>`;
  const [before, after] = xml.replace(/<dimension [^>]*>/, extent).split('</sheetData>');
  const style = /<col [^>]*min="2"[^>]*style="(\d+)"/.exec(xml)?.[1] ?? 0;
  yield before;
  let number = 1;
  for (const row of table.rows()) {
    number++;
    const cells = row.map((value, k) =>
      Number.isNaN(value) ? '' : `<c r="${letters[k + 1]}${number}" s="${style}"><v>${value}</v></c>`,
    );
    yield `<row r="${number}"><c r="A${number}"><v>${number - 1}</v></c>${cells.join('')}</row>`;
  }
  yield `</sheetData>${after}`;
}

export async function drawsWorkbook(
  table: DrawTable,
  remarks: readonly string[],
  date: Date,
): Promise<Iterable<Uint8Array>> {
  const workbook = newWorkbook(TITLE);
  const about = workbook.addWorksheet('About', { views: [{ showGridLines: false }], pageSetup: { fitToPage: true } });
  about.getColumn(1).width = TEXT_WIDTH;
  about.addRow([TITLE]).font = TITLE_FONT;
  for (const text of remarks) addText(about, text);

  const sheet = workbook.addWorksheet('Draws', { views: [{ state: 'frozen', xSplit: 1, ySplit: 1 }] });
  const names = ['draw', ...table.names];
  sheet.columns = names.map((header, k) => ({
    header,
    width: Math.max(11, header.length + 3),
    style: k > 0 ? { numFmt: '0.0000' } : {},
  }));
  sheet.getRow(1).eachCell((cell) => styleHeader(cell, true));
  const letters = names.map((_, k) => sheet.getColumn(k + 1).letter);

  const cycles = workbook.addWorksheet('Cycles', { views: [{ state: 'frozen', ySplit: 1 }] });
  const { axis } = table;
  const hasOwnUnit = axis.unit !== 'years';
  cycles.columns = [
    { header: 'Cycle', width: 10 },
    { header: 'Years', width: 12, style: { numFmt: '0.0000' } },
    { header: 'Column', width: 26 },
    ...(hasOwnUnit ? [{ header: `${axis.heading}s`, width: 12, style: { numFmt: '0.00' } }] : []),
  ];
  cycles.getRow(1).eachCell((cell, k) => styleHeader(cell, k !== 3));
  const first = names.length - table.times.length;
  cycles.addRows(table.times.map((time, k) => [k, time, names[first + k], ...(hasOwnUnit ? [axis.of(time)] : [])]));

  // Named in the XML, because exceljs would make an object for every cell of a range.
  const range = (name: string, from: number, to: number): string =>
    `<definedName name="${name}">Draws!$${letters[from]}$2:$${letters[to]}$${table.count + 1}</definedName>`;
  const ranges = `</sheets><definedNames>${range('Curve_draws', first, names.length - 1)}${range('Parameter_draws', 1, first - 1)}</definedNames>`;
  return repack(new Uint8Array(await workbook.xlsx.writeBuffer()), date, {
    'xl/workbook.xml': (xml) => [xml.replace('</sheets>', () => ranges)],
    [`xl/worksheets/sheet${sheet.id}.xml`]: (xml) => withRows(xml, table, letters),
  });
}
