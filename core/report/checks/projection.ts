import type { CyclePoint, Fall } from '../../analysis/checks/project-draws.ts';
import type { ProjectionRequest, ProjectionResult } from '../../analysis/checks/projection.ts';
import { ANALYSIS_LABELS } from '../../analysis/result.ts';
import { counted, fixed, percent } from '../../wording.ts';
import type { LineChart } from '../charts/chart.ts';
import { evenlySpaced, TIME_LABEL, trendLine } from '../charts/curves.ts';
import { figure, paragraph, table, warning, type Block } from '../document.ts';
import { describeWaning, outcomeLabel } from '../labels/analysis.ts';
import type { ReportTable } from '../table.ts';
import { meanInterval } from '../tables/results.ts';
import type { AnalysisView, CheckView } from '../views.ts';

const MOST_POINTS = 240;
const MOST_ROWS = 41;

type Request = ProjectionRequest;

function cyclesTable(
  id: string,
  title: string,
  cycles: readonly CyclePoint[],
  { thresholds, cycle }: Request,
  { plan, decimals }: AnalysisView,
): ReportTable {
  return {
    id,
    title,
    columns: [
      { label: 'Year', decimals: cycle === 'year' ? 0 : 2 },
      { label: 'Basis' },
      { label: 'Mean', decimals },
      ...thresholds.map((level) => ({ label: `Share above ${level}`, decimals: 3 })),
      { label: 'Share below 0', decimals: 3 },
    ],
    rows: cycles.map(({ year, mean, above, patientsBelowZero }) => [
      year,
      year > plan.plateauYears ? 'assumed' : 'fitted',
      ...[mean, ...above].map(meanInterval),
      patientsBelowZero,
    ]),
    note: 'Posterior means and 95% intervals. A share is of patients whose measured value is above the level, from the scatter of patients about the mean.',
  };
}

function fallsTable(falls: readonly Fall[], { thresholds, horizonYears }: Request): ReportTable {
  const time = (years: number | null): number | string => years ?? `over ${horizonYears}`;
  return {
    id: 'TimeToFall',
    title: 'Years until the mean falls below each level',
    columns: [
      { label: 'Level' },
      { label: `Chance of falling by year ${horizonYears}`, decimals: 3 },
      { label: 'Chance of never being above', decimals: 3 },
      ...['2.5%', 'Median', '97.5%'].map((label) => ({ label, decimals: 1 })),
    ],
    rows: falls.map(({ byHorizon, neverAbove, lower, median, upper }, k) => [
      String(thresholds[k]),
      byHorizon,
      neverAbove,
      time(lower),
      time(median),
      time(upper),
    ]),
    note: 'A curve that never reaches the level counts as falling below it at year 0.',
  };
}

function negativeWarning(cycles: readonly CyclePoint[]): Block[] {
  const [patients, mean] = (['patientsBelowZero', 'meanBelowZero'] as const).map((key) =>
    Math.max(...cycles.map((point) => point[key])),
  );
  if (patients < 0.0005) return [];
  return [
    warning(
      `The model predicts values below zero: for up to ${percent(patients)} of patients in a cycle${mean > 0 ? `, and for the mean itself with a chance of up to ${percent(mean)}` : ''}. They are not clipped. If the outcome cannot be negative, the shares at low levels are the least reliable.`,
    ),
  ];
}

export function projectionBlocks(
  view: AnalysisView,
  { id, request, result }: CheckView<Request, ProjectionResult>,
): Block[] {
  const { plan, decimals } = view;
  const { cycles, falls, draws } = result;
  const drawn = evenlySpaced(cycles, MOST_POINTS);
  const marks = request.horizonYears > plan.plateauYears ? [{ x: plan.plateauYears, label: 'Assumed from here' }] : [];
  const chart = { kind: 'lines', xLabel: TIME_LABEL, marks } satisfies Partial<LineChart>;
  const gap = Math.ceil(request.horizonYears / (MOST_ROWS - 1));
  const step = cycles[1].year;
  const shown =
    cycles.length <= MOST_ROWS
      ? cycles
      : cycles.filter(
          ({ year }, k) => k === cycles.length - 1 || k === Math.round((gap * Math.round(year / gap)) / step),
        );
  const shares = request.thresholds.map((level, colour) =>
    trendLine(
      drawn.map(({ year, above }) => ({ year, ...above[colour] })),
      { name: `Above ${level}`, colour },
    ),
  );
  return [
    paragraph(
      `Run ${id} carries ${counted(draws, 'draw')} of the ${ANALYSIS_LABELS[request.analysis]} analysis to year ${fixed(cycles[cycles.length - 1].year, 1)}. Past the plateau at year ${plan.plateauYears} it is an assumption, not an estimate: ${describeWaning(request.waning)}.`,
    ),
    ...negativeWarning(cycles),
    figure({
      id: 'projection',
      title: 'The mean to the horizon',
      chart: {
        ...chart,
        yLabel: outcomeLabel(plan),
        series: [
          trendLine(
            drawn.map(({ year, mean }) => ({ year, ...mean })),
            { name: '', colour: 0 },
          ),
        ],
        decimals,
      },
    }),
    figure({
      id: 'shares',
      title: 'The share of patients above each level',
      chart: { ...chart, yLabel: 'Share of patients', series: shares, yRange: [0, 1], decimals: 3 },
    }),
    table(fallsTable(falls, request)),
    table(
      cyclesTable(
        'Projection',
        shown === cycles
          ? 'The mean and the shares at each cycle'
          : 'The mean and the shares at whole years; the workbook has every cycle',
        shown,
        request,
        view,
      ),
    ),
    ...(shown === cycles
      ? []
      : [
          {
            ...table(cyclesTable('EveryCycle', 'The mean and the shares at every cycle', cycles, request, view)),
            isForSheets: true,
          },
        ]),
  ];
}
