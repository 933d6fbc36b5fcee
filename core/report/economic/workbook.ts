import type { Workbook, Worksheet } from 'exceljs';
import { isAssumed } from '../../analysis/checks/scenario.ts';
import { MODEL_LABELS } from '../../analysis/models/lookup.ts';
import { leadingAnalysis } from '../../analysis/plan.ts';
import { ANALYSIS_LABELS } from '../../analysis/result.ts';
import { transformOf } from '../../model/transforms.ts';
import { STANDING_LABELS } from '../tables/record.ts';
import { repack } from '../writers/office-zip.ts';
import { addText, cellText, newWorkbook, styleHeader, TEXT_WIDTH, TITLE_FONT } from '../writers/sheets.ts';
import { withNames, withRows, type StreamedCell } from '../writers/streamed-rows.ts';
import { fillFrontSheet, FRONT_VIEW, scenarioLabel } from './front-sheet.ts';
import type { ModelInputs } from './model-inputs.ts';

/** Far more than the draws' own Monte Carlo error, and half the size of full precision. */
const DRAW_DIGITS = 10;

interface Column {
  header: string;
  width?: number;
  /** Absent for text. */
  format?: string;
}

function addTableSheet(workbook: Workbook, name: string, columns: readonly Column[], frozenColumns = 0): Worksheet {
  const sheet = workbook.addWorksheet(name, { views: [{ state: 'frozen', xSplit: frozenColumns, ySplit: 1 }] });
  sheet.columns = columns.map(({ header, format, width = Math.max(11, header.length + 3) }) => ({
    header: cellText(header),
    width,
    style: format ? { numFmt: format } : {},
  }));
  sheet.getRow(1).eachCell((cell, k) => styleHeader(cell, columns[k - 1].format !== undefined));
  return sheet;
}

/** The sheet's rows, from one column to its last. */
function rangeOf(sheet: Worksheet, firstColumn: number, rows: number, lastColumn = sheet.columns.length): string {
  return `${sheet.name}!$${sheet.getColumn(firstColumn).letter}$2:$${sheet.getColumn(lastColumn).letter}$${rows + 1}`;
}

function addScenariosSheet(workbook: Workbook, { scenarios }: ModelInputs): Worksheet {
  const sheet = addTableSheet(workbook, 'Scenarios', [
    { header: 'Scenario', width: 46 },
    { header: 'Run', format: '0' },
    { header: 'Model', width: 14 },
    { header: 'Analysis', width: 16 },
    { header: 'Plateau (years)', format: '0.00' },
    { header: 'Log scale', format: '0' },
    { header: 'Standing', width: 30 },
  ]);
  for (const [k, { name, view }] of scenarios.entries()) {
    const { run, plan } = view;
    sheet.addRow([
      cellText(scenarioLabel(name, k)),
      run.id,
      MODEL_LABELS[plan.model],
      ANALYSIS_LABELS[leadingAnalysis(plan)],
      plan.plateauYears,
      Number(transformOf(plan).isRatio),
      STANDING_LABELS[run.standing.status],
    ]);
  }
  return sheet;
}

function* deterministicRows({ scenarios, times }: ModelInputs): Generator<StreamedCell[]> {
  for (const [k, { name, view, deterministic }] of scenarios.entries())
    for (const [cycle, time] of times.entries())
      yield [
        scenarioLabel(name, k),
        cycle,
        time,
        isAssumed(time, view.plan) ? 'assumed' : 'fitted',
        ...deterministic[cycle],
      ];
}

function* drawRows({ scenarios, draws }: ModelInputs, quantity: 'means' | 'sds'): Generator<StreamedCell[]> {
  for (const [k, scenario] of scenarios.entries()) {
    const columns = scenario.predictions().map((prediction) => prediction[quantity]);
    for (let draw = 0; draw < draws; draw++) yield [k + 1, draw + 1, ...columns.map((column) => column[draw])];
  }
}

/** One workbook for an economic model. `lead` says what it is of, and `notes` how to read it. */
export async function economicWorkbook(
  inputs: ModelInputs,
  { title, lead, notes, date }: { title: string; lead: string; notes: readonly string[]; date: Date },
): Promise<Iterable<Uint8Array>> {
  const { scenarios, times, states, draws, course } = inputs;
  const workbook = newWorkbook(title);
  const frontRanges = fillFrontSheet(
    workbook.addWorksheet('Model', {
      views: [FRONT_VIEW],
      pageSetup: { orientation: 'landscape', fitToPage: true, fitToHeight: 0 },
    }),
    inputs,
    title,
    lead,
  );

  const about = workbook.addWorksheet('About', { views: [{ showGridLines: false }], pageSetup: { fitToPage: true } });
  about.getColumn(1).width = TEXT_WIDTH;
  about.addRow(['How to read this workbook']).font = TITLE_FONT;
  for (const text of [lead, ...notes]) addText(about, text);

  const list = addScenariosSheet(workbook, inputs);
  const deterministic = addTableSheet(workbook, 'Deterministic', [
    { header: 'Scenario', width: 46 },
    { header: 'Cycle', format: '0' },
    { header: 'Years', format: '0.0000' },
    { header: 'Basis' },
    ...['Mean', ...states.map(({ name }) => name)].map((header) => ({ header, format: '0.0000' })),
  ]);
  const drawColumns = [
    ...['Scenario', 'Draw'].map((header) => ({ header, format: '0' })),
    ...times.map((_, cycle) => ({ header: `${course.cycle.replace('-', '_')}_${cycle}`, format: '0.0000' })),
  ];
  const [means, scatters] = ['Means', 'Scatters'].map((name) => addTableSheet(workbook, name, drawColumns, 2));

  const cycleRows = scenarios.length * times.length;
  const count = scenarios.length * draws;
  return repack(new Uint8Array(await workbook.xlsx.writeBuffer()), date, {
    ...withNames({
      ...frontRanges,
      Scenario_list: rangeOf(list, 1, scenarios.length, 1),
      Scenario_is_log: rangeOf(list, 6, scenarios.length, 6),
      Deterministic_values: rangeOf(deterministic, 5, cycleRows),
      Mean_draws: rangeOf(means, 3, count),
      Scatter_draws: rangeOf(scatters, 3, count),
    }),
    ...withRows(deterministic, { count: cycleRows, rows: () => deterministicRows(inputs) }),
    ...withRows(means, { count, digits: DRAW_DIGITS, rows: () => drawRows(inputs, 'means') }),
    ...withRows(scatters, { count, digits: DRAW_DIGITS, rows: () => drawRows(inputs, 'sds') }),
  });
}
