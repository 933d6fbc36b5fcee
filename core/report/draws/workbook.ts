import { addAboutSheet, newWorkbook, styleHeader } from '../writers/sheets.ts';
import { packStreamed } from '../writers/streamed-rows.ts';
import type { DrawTable } from './draw-table.ts';

const TITLE = 'Draws for probabilistic sensitivity analysis';

function* numberedRows(table: DrawTable): Generator<number[]> {
  let draw = 0;
  for (const row of table.rows()) yield [++draw, ...row];
}

export function drawsWorkbook(table: DrawTable, remarks: readonly string[], date: Date): Promise<Iterable<Uint8Array>> {
  const workbook = newWorkbook(TITLE);
  addAboutSheet(workbook, TITLE, remarks);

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

  const range = (from: number, to: number): string => `Draws!$${letters[from]}$2:$${letters[to]}$${table.count + 1}`;
  const ranges = { Curve_draws: range(first, names.length - 1), Parameter_draws: range(1, first - 1) };
  return packStreamed(workbook, [{ sheet, count: table.count, rows: () => numberedRows(table), ranges }], date);
}
