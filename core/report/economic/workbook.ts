import type { Workbook } from 'exceljs';
import { basisAt } from '../../analysis/checks/basis.ts';
import type { CycleStates } from '../../analysis/checks/health-states.ts';
import { MODEL_LABELS } from '../../analysis/models/lookup.ts';
import { ANALYSIS_LABELS } from '../../analysis/result.ts';
import { transformOf } from '../../model/transforms.ts';
import { followsPatients, limitsText } from '../labels/assumptions.ts';
import { plain } from '../prose.ts';
import { STANDING_LABELS } from '../tables/record.ts';
import { addAboutSheet, markConfidential, newWorkbook } from '../writers/sheets.ts';
import { packStreamed, type StreamedCell, type StreamedSheet } from '../writers/streamed-rows.ts';
import { addDrawSheets } from './draw-sheets.ts';
import { addFrontSheet, type FrontText } from './front-sheet.ts';
import { hasResponse, type ModelInputs, type ScenarioInputs } from './model-inputs.ts';
import { movesBetween, scenarioLabel } from './names.ts';
import { scenarioInBrief, tailOfScenario, waningOfScenario } from './notes.ts';
import { addTableSheet, numberColumn, rangeOf, type Column } from './table-sheet.ts';

const SCENARIO_COLUMN = { header: 'Scenario', width: 46 };

interface ScenarioColumn extends Column {
  range?: string;
  of(scenario: ScenarioInputs, index: number): StreamedCell;
}

function scenarioColumns({ changes }: ModelInputs): ScenarioColumn[] {
  const years = { format: '0.00' };
  return [
    { ...SCENARIO_COLUMN, range: 'Scenario_list', of: ({ name }, k) => scenarioLabel(name, k) },
    { header: 'Run', format: '0', of: ({ view }) => view.run.id },
    { header: 'Model', width: 14, of: ({ view }) => MODEL_LABELS[view.plan.model] },
    { header: 'Analysis', width: 16, of: ({ course }) => ANALYSIS_LABELS[course.analysis] },
    { header: 'Plateau (years)', ...years, of: ({ view }) => view.plan.plateauYears },
    {
      header: 'Log scale',
      format: '0',
      range: 'Scenario_is_log',
      of: ({ view }) => Number(transformOf(view.plan).isRatio),
    },
    {
      header: 'Standing',
      width: 30,
      of: ({ standing }) => (changes.length > 0 ? 'Changed at export' : STANDING_LABELS[standing.status]),
    },
    { header: 'Tail', width: 12, of: tailOfScenario },
    { header: 'Waning', width: 32, of: waningOfScenario },
    { header: 'Data from (years)', ...years, of: ({ reach }) => reach.from },
    { header: 'Data to (years)', ...years, of: ({ reach }) => reach.to },
    { header: 'Assumed after (years)', ...years, of: ({ reach }) => reach.assumedFrom },
    { header: 'Moves', width: 13, of: ({ view }) => (followsPatients(view.plan) ? 'own paths' : 'keep rank') },
    {
      header: 'Times response',
      format: '0',
      range: 'Scenario_times_response',
      of: (scenario) => Number(hasResponse(scenario)),
    },
    { header: 'In brief', width: 64, range: 'Scenario_in_brief', of: scenarioInBrief },
    { header: 'Limits', width: 110, of: ({ view }) => plain(limitsText(view)) || 'none' },
  ];
}

function addScenariosSheet(workbook: Workbook, inputs: ModelInputs): StreamedSheet {
  const columns = scenarioColumns(inputs);
  const sheet = addTableSheet(workbook, 'Scenarios', columns, 1);
  const count = inputs.scenarios.length;
  return {
    sheet,
    count,
    rows: () => inputs.scenarios.map((scenario, k) => columns.map((column) => column.of(scenario, k))),
    ranges: Object.fromEntries(
      columns.flatMap(({ range }, k) => (range ? [[range, rangeOf(sheet, count, k + 1)]] : [])),
    ),
  };
}

/** A row for each cycle of each scenario. The figures start in the fifth column. */
function addCyclesSheet(
  workbook: Workbook,
  { scenarios, times }: ModelInputs,
  { name, headers }: { name: string; headers: string[] },
  figuresOf: (cycle: CycleStates<number>) => number[],
): Omit<StreamedSheet, 'ranges'> {
  const leading = [
    SCENARIO_COLUMN,
    { header: 'Cycle', format: '0' },
    numberColumn('Years'),
    { header: 'Basis', width: 15 },
  ];
  function* rows(): Generator<StreamedCell[]> {
    for (const [k, { name: scenario, reach, deterministic }] of scenarios.entries())
      for (const [cycle, time] of times.entries())
        yield [scenarioLabel(scenario, k), cycle, time, basisAt(time, reach), ...figuresOf(deterministic[cycle])];
  }
  const sheet = addTableSheet(workbook, name, [...leading, ...headers.map(numberColumn)], 2);
  return { sheet, count: scenarios.length * times.length, rows };
}

function addDeterministicSheet(workbook: Workbook, inputs: ModelInputs): StreamedSheet {
  const values = ['Mean', ...inputs.states.map(({ name }) => name)];
  const timesResponse = inputs.scenarios.some(hasResponse);
  const headers = timesResponse ? [...values, 'Still responding'] : values;
  const streamed = addCyclesSheet(
    workbook,
    inputs,
    { name: 'Deterministic', headers },
    ({ mean, shares, responding = NaN }) => [mean, ...shares, responding],
  );
  const { sheet, count } = streamed;
  const ranges = {
    Deterministic_basis: rangeOf(sheet, count, 4),
    Deterministic_values: rangeOf(sheet, count, 5, values.length),
    ...(timesResponse && { Deterministic_responding: rangeOf(sheet, count, 5 + values.length) }),
  };
  return { ...streamed, ranges };
}

function addTransitionsSheet(workbook: Workbook, inputs: ModelInputs): StreamedSheet {
  const headers = movesBetween(inputs.states).map(({ label }) => label);
  const streamed = addCyclesSheet(workbook, inputs, { name: 'Transitions', headers }, ({ transitions }) => transitions);
  return {
    ...streamed,
    ranges: { Deterministic_transitions: rangeOf(streamed.sheet, streamed.count, 5, headers.length) },
  };
}

export interface WorkbookText extends FrontText {
  /** How to read it. */
  notes: string[];
}

/** One workbook for an economic model, and about how many pieces it comes in. */
export async function economicWorkbook(
  inputs: ModelInputs,
  text: WorkbookText,
  { date, isConfidential }: { date: Date; isConfidential: boolean },
): Promise<{ pieces: Iterable<Uint8Array>; count: number }> {
  const workbook = newWorkbook(text.title);
  const front = addFrontSheet(workbook, inputs, text);
  const cautions = text.cautions.map((caution) => `Caution. ${caution}`);
  const about = addAboutSheet(workbook, 'How to read this workbook', [
    text.lead,
    text.source,
    ...cautions,
    ...text.notes,
  ]);
  const sheets = [
    front,
    ...[addScenariosSheet, addDeterministicSheet, addTransitionsSheet].map((add) => add(workbook, inputs)),
    ...addDrawSheets(workbook, inputs),
  ];
  if (isConfidential) {
    about.eachRow((row, number) => number > 2 && markConfidential(row.getCell(1)));
    for (const address of ['A1', 'A3', 'E4']) markConfidential(front.sheet.getCell(address));
    for (const sheet of workbook.worksheets) sheet.headerFooter.oddHeader = '&CConfidential';
  }
  const pieces = await packStreamed(workbook, sheets, date, isConfidential ? markConfidential : undefined);
  return { pieces, count: sheets.reduce((sum, { count }) => sum + count, 0) };
}
