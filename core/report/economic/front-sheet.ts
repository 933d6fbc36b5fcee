import type { CellFormulaValue, Worksheet } from 'exceljs';
import { sharesBeyond } from '../../analysis/checks/prediction.ts';
import { transformOf } from '../../model/transforms.ts';
import { cellText, styleHeader, TITLE_FONT } from '../writers/sheets.ts';
import type { ModelInputs } from './model-inputs.ts';

const MODES = ['Deterministic', 'Probabilistic'];
const HEADER_ROW = 8;
const INPUT_FILL = { type: 'pattern', pattern: 'solid', fgColor: { argb: 'fffff4cc' } } as const;

/** The number leads, so that a formula can find a scenario whatever its name holds. */
export const scenarioLabel = (name: string, index: number): string => `${index + 1}. ${name}`;

const formula = (text: string, result: number | string): CellFormulaValue => ({ formula: text, result });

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
function addWorkings(sheet: Worksheet, { scenarios, draws }: ModelInputs, column: number): Record<string, string> {
  const workings = [
    [
      'Scenario_number',
      'IF(INDEX(Scenario_list,VALUE(LEFT(Scenario,FIND(".",Scenario)-1)))=Scenario,VALUE(LEFT(Scenario,FIND(".",Scenario)-1)),NA())',
      1,
    ],
    ['Is_probabilistic', `IF(Analysis="${MODES[1]}",1,IF(Analysis="${MODES[0]}",0,NA()))`, 0],
    ['Draw_row', `IF(AND(Draw>=1,Draw<=${draws},Draw=INT(Draw)),(Scenario_number-1)*${draws}+Draw,NA())`, 1],
    ['Is_log', 'INDEX(Scenario_is_log,Scenario_number)', Number(transformOf(scenarios[0].view.plan).isRatio)],
  ] as const;
  const letter = sheet.getColumn(column + 1).letter;
  for (const [k, [name, text, result]] of workings.entries()) {
    sheet.getCell(3 + k, column).value = name.replaceAll('_', ' ');
    sheet.getCell(3 + k, column + 1).value = formula(text, result);
  }
  return Object.fromEntries(workings.map(([name], k) => [name, `Model!$${letter}$${3 + k}`]));
}

/** Fills the sheet that drives the one range an economic model reads. Returns the ranges to name. */
export function fillFrontSheet(
  sheet: Worksheet,
  inputs: ModelInputs,
  title: string,
  lead: string,
): Record<string, string> {
  const { scenarios, times, thresholds, states } = inputs;
  const labels = ['Cycle', 'Years', 'Mean', ...states.map(({ name }) => name)];
  // The workings stand to the right, after an empty column.
  const firstWorking = labels.length + 2;
  const workingLabels = [
    'Draw: mean',
    'Draw: scatter',
    'Draw: centre',
    ...thresholds.map((level) => `Draw: below ${level}`),
  ];
  const letterOf = (column: number): string => sheet.getColumn(column).letter;
  for (let column = 1; column < firstWorking + workingLabels.length; column++)
    sheet.getColumn(column).width = column === labels.length + 1 ? 4 : 17;

  Object.assign(sheet.getCell('A1'), { value: cellText(title), font: TITLE_FONT });
  sheet.getCell('A2').value = lead;
  addSwitches(sheet, inputs);
  const workings = addWorkings(sheet, inputs, firstWorking);
  const header = sheet.getRow(HEADER_ROW);
  for (const [k, label] of labels.entries()) header.getCell(k + 1).value = cellText(label);
  for (const [k, label] of workingLabels.entries()) header.getCell(firstWorking + k).value = label;
  header.eachCell((cell) => styleHeader(cell, true));

  const predictions = scenarios[0].predictions();
  for (const [cycle, time] of times.entries()) {
    const row = sheet.getRow(HEADER_ROW + 1 + cycle);
    const [drawMean, scatter, centre, ...below] = workingLabels.map(
      (_, k) => `${letterOf(firstWorking + k)}${row.number}`,
    );
    const chosen = (ofDraw: string, k: number): CellFormulaValue =>
      formula(
        `IF(Is_probabilistic=1,${ofDraw},INDEX(Deterministic_values,(Scenario_number-1)*${times.length}+A${row.number}+1,${k + 1}))`,
        scenarios[0].deterministic[cycle][k],
      );
    const shares = [...below, '1'].map((share, k) => (k > 0 ? `${share}-${below[k - 1]}` : share));
    const { means, sds, centres } = predictions[cycle];
    const first = { ...predictions[cycle], centres: centres.subarray(0, 1) };
    const cells = [
      cycle,
      time,
      ...[drawMean, ...shares].map(chosen),
      null,
      formula(`INDEX(Mean_draws,Draw_row,A${row.number}+1)`, means[0]),
      formula(`INDEX(Scatter_draws,Draw_row,A${row.number}+1)`, sds[0]),
      formula(`IF(Is_log=1,LN(${drawMean})-${scatter}^2/2,${drawMean})`, centres[0]),
      ...thresholds.map((level) => {
        const margin = `(IF(Is_log=1,LN(${level}),${level})-${centre})`;
        return formula(
          `IF(${scatter}>0,NORMSDIST(${margin}/${scatter}),IF(${margin}>0,1,0))`,
          sharesBeyond(first, level, 'below')[0],
        );
      }),
    ];
    for (const [k, value] of cells.entries())
      Object.assign(row.getCell(k + 1), { value, numFmt: k === 0 ? '0' : '0.0000' });
    for (let k = firstWorking; k <= cells.length; k++)
      row.getCell(k).font = { name: 'Calibri', size: 11, color: { argb: 'ff66727e' } };
  }
  return {
    Scenario: 'Model!$B$4',
    Analysis: 'Model!$B$5',
    Draw: 'Model!$B$6',
    Model_inputs: `Model!$A$${HEADER_ROW + 1}:$${letterOf(labels.length)}$${HEADER_ROW + times.length}`,
    ...workings,
  };
}

export const FRONT_VIEW = { state: 'frozen', ySplit: HEADER_ROW, showGridLines: false } as const;
