import type { Workbook, Worksheet } from 'exceljs';
import { transformOf } from '../../model/transforms.ts';
import { cellText, heightFor, styleHeader, TEXT_ALIGNMENT, TITLE_FONT } from '../writers/sheets.ts';
import type { StreamedCell, StreamedSheet } from '../writers/streamed-rows.ts';
import { frontRanges, type FrontColumn } from './front-columns.ts';
import { hasResponse, type ModelInputs } from './model-inputs.ts';
import { scenarioLabel } from './names.ts';
import { scenarioInBrief } from './notes.ts';
import { TWO_LINES, widthOf } from './table-sheet.ts';

const MODES = ['Deterministic', 'Probabilistic'];
const HEADER_ROW = 8;
const COLUMN_WIDTH = 15;
/** The notice spans this many columns, which even a workbook of two states has. */
const NOTICE_COLUMNS = 9;
const NOTICE_WIDTH = (NOTICE_COLUMNS - 1) * COLUMN_WIDTH;
/** The title's letters, against the usual ones. */
const LARGER = 1.3;
const WRAPPED = { wrapText: true, vertical: 'top' } as const;
const PRINTED_COLUMNS = 12;
const INPUT_FILL = { type: 'pattern', pattern: 'solid', fgColor: { argb: 'fffff4cc' } } as const;
const GREY_FONT = { name: 'Calibri', size: 11, color: { argb: 'ff66727e' } };
const ALERT_FONT = { name: 'Calibri', size: 11, bold: true, color: { argb: 'ffb3261e' } };

/** What stands above the switches. */
export interface FrontText {
  title: string;
  lead: string;
  /** Where the settings come from. */
  source: string;
  /** What must not be missed. */
  cautions: string[];
}

function addHeading(sheet: Worksheet, { title, lead, source, cautions }: FrontText, isChanged: boolean): void {
  Object.assign(sheet.getCell('A1'), { value: cellText(title), font: TITLE_FONT, alignment: WRAPPED });
  sheet.getRow(1).height = LARGER * heightFor([title], [NOTICE_WIDTH / LARGER]);
  sheet.getCell('A2').value = lead;
  const pointer =
    cautions.length > 0 ? ` Read the ${cautions.length > 1 ? 'cautions' : 'caution'} on the About sheet.` : '';
  Object.assign(sheet.getCell('A3'), {
    value: cellText(source + pointer),
    alignment: WRAPPED,
    ...(isChanged && { font: ALERT_FONT }),
  });
  for (const row of [1, 3]) sheet.mergeCells(row, 1, row, NOTICE_COLUMNS);
  sheet.getRow(3).height = 6 + heightFor([source + pointer], [NOTICE_WIDTH]);
}

function addSwitches(sheet: Worksheet, { scenarios, draws }: ModelInputs): void {
  const refusal = { showErrorMessage: true, errorStyle: 'stop' } as const;
  const switches = [
    ['Scenario', cellText(scenarioLabel(scenarios[0].name, 0)), { type: 'list', formulae: ['Scenario_list'] }],
    ['Analysis', MODES[0], { type: 'list', formulae: [`"${MODES.join(',')}"`] }],
    [`Draw, 1 to ${draws}`, 1, { type: 'whole', operator: 'between', formulae: [1, draws] }],
  ] as const;
  for (const [k, [label, value, validation]] of switches.entries()) {
    sheet.getCell(4 + k, 1).value = label;
    const cell = sheet.getCell(4 + k, 2);
    Object.assign(cell, {
      value,
      fill: INPUT_FILL,
      alignment: { horizontal: 'left' },
      dataValidation: { ...validation, ...refusal },
    });
    sheet.mergeCells(4 + k, 2, 4 + k, 4);
  }
}

/** What the switches come to. A value that is not offered gives #N/A, and never another scenario's numbers. */
function addWorkings(
  sheet: Worksheet,
  { scenarios, draws, times }: ModelInputs,
  firstColumn: number,
): Record<string, string> {
  const number = 'VALUE(LEFT(Scenario,FIND(".",Scenario)-1))';
  const workings = [
    ['Scenario_number', `IF(INDEX(Scenario_list,${number})=Scenario,${number},NA())`, 1],
    ['Is_probabilistic', `IF(Analysis="${MODES[1]}",1,IF(Analysis="${MODES[0]}",0,NA()))`, 0],
    ['Draw_row', `IF(AND(Draw>=1,Draw<=${draws},Draw=INT(Draw)),(Scenario_number-1)*${draws}+Draw,NA())`, 1],
    ['Rows_before', `(Scenario_number-1)*${times.length}`, 0],
    ['Is_log', 'INDEX(Scenario_is_log,Scenario_number)', Number(transformOf(scenarios[0].view.plan).isRatio)],
    ['Times_response', 'INDEX(Scenario_times_response,Scenario_number)', Number(hasResponse(scenarios[0]))],
  ] as const;
  const style = { font: GREY_FONT, alignment: { horizontal: 'right' } };
  return Object.fromEntries(
    workings.map(([name, formula, result], k) => {
      sheet.getColumn(firstColumn + k).width = Math.max(name.length + 2, sheet.getColumn(firstColumn + k).width ?? 0);
      Object.assign(sheet.getCell(4, firstColumn + k), { value: name.replaceAll('_', ' '), ...style });
      const cell = Object.assign(sheet.getCell(5, firstColumn + k), { value: { formula, result }, ...style });
      return [name, `Model!${cell.$col$row}`];
    }),
  );
}

function* frontRows(sheet: Worksheet, columns: readonly FrontColumn[], cycles: number): Generator<StreamedCell[]> {
  const letters = columns.map((_, k) => sheet.getColumn(k + 1).letter);
  for (let cycle = 0; cycle < cycles; cycle++) {
    const row = HEADER_ROW + 1 + cycle;
    yield columns.map((column, k) =>
      column.cellAt({ cycle, ordinal: `$A${row}+1`, near: (right, down = 0) => `${letters[k + right]}${row + down}` }),
    );
  }
}

/** The sheet that an economic model reads, driven by three switches. */
export function addFrontSheet(workbook: Workbook, inputs: ModelInputs, text: FrontText): StreamedSheet {
  const count = inputs.times.length;
  const groups = frontRanges(inputs);
  const columns = groups.flatMap((group) => group.columns);
  const sheet = workbook.addWorksheet('Model', {
    views: [{ state: 'frozen', ySplit: HEADER_ROW, showGridLines: false }],
    pageSetup: {
      orientation: 'landscape',
      fitToPage: true,
      fitToWidth: Math.ceil(columns.length / PRINTED_COLUMNS),
      fitToHeight: 0,
    },
  });
  sheet.columns = columns.map((column) => ({ width: widthOf(column, COLUMN_WIDTH) }));
  addHeading(sheet, text, inputs.changes.length > 0);
  addSwitches(sheet, inputs);
  Object.assign(sheet.getCell('E4'), {
    value: { formula: 'INDEX(Scenario_in_brief,Scenario_number)', result: scenarioInBrief(inputs.scenarios[0]) },
    alignment: { ...TEXT_ALIGNMENT, ...WRAPPED },
  });
  sheet.mergeCells(4, 5, 5, NOTICE_COLUMNS);

  const ranges: Record<string, string> = { Scenario: 'Model!$B$4', Analysis: 'Model!$B$5', Draw: 'Model!$B$6' };
  let first = 1;
  for (const { name, caption, columns: own } of groups) {
    const [from, to] = [first, first + own.length - 1].map((column) => sheet.getColumn(column).letter);
    if (name) ranges[name] = `Model!$${from}$${HEADER_ROW + 1}:$${to}$${HEADER_ROW + count}`;
    if (caption)
      Object.assign(sheet.getCell(HEADER_ROW - 1, first + caption.place), { value: caption.text, font: GREY_FONT });
    first += own.length;
  }
  const header = sheet.getRow(HEADER_ROW);
  for (const [k, { header: label, format }] of columns.entries())
    if (label) styleHeader(Object.assign(header.getCell(k + 1), { value: cellText(label) }), format !== undefined);
  header.height = TWO_LINES;
  const firstWorking = Math.max(NOTICE_COLUMNS + 2, columns.length - inputs.states.length * inputs.states.length + 1);
  return {
    sheet,
    count,
    rows: () => frontRows(sheet, columns, count),
    styles: columns.map(({ format }) => (format ? { numFmt: format } : { alignment: TEXT_ALIGNMENT })),
    ranges: { ...ranges, ...addWorkings(sheet, inputs, firstWorking) },
  };
}
