import { SIDES } from '../../analysis/checks/fields.ts';
import type { CyclePoint } from '../../analysis/checks/project-draws.ts';
import type { ProjectionRequest, ProjectionResult } from '../../analysis/checks/projection.ts';
import { isAssumed } from '../../analysis/checks/scenario.ts';
import { ANALYSIS_LABELS } from '../../analysis/result.ts';
import { evenlySpaced } from '../../evenly-spaced.ts';
import type { Summary } from '../../math/summary.ts';
import { transformOf } from '../../model/transforms.ts';
import { axisOf, type TimeAxis } from '../../time-axis.ts';
import { percent } from '../../wording.ts';
import { outcomeChart, timeChart, trendLine } from '../charts/curves.ts';
import { figure, forSheets, paragraph, table, warning, type Block } from '../document.ts';
import { describeWaning } from '../labels/analysis.ts';
import { countOf, ofPlan, prose, publicly, timeAt, titled, type Prose } from '../prose.ts';
import type { ReportTable } from '../table.ts';
import { meanInterval } from '../tables/results.ts';
import type { AnalysisView, CheckView } from '../views.ts';

const MOST_POINTS = 240;
const MOST_ROWS = 41;

type Request = ProjectionRequest;

const sharesOf = ({ above, below }: CyclePoint): Summary[] => below ?? above;

function cyclesTable(
  id: string,
  title: Prose,
  cycles: readonly CyclePoint[],
  { thresholds, side = 'above' }: Request,
  { plan, decimals }: AnalysisView,
): ReportTable {
  const axis = axisOf(plan);
  const canBeNegative = !transformOf(plan).isRatio;
  const isWhole = cycles.every(({ year }) => Number.isInteger(axis.of(year)));
  return {
    id,
    ...titled`${title}`,
    columns: [
      { label: axis.heading, decimals: isWhole ? 0 : 2 },
      { label: 'Basis' },
      { label: 'Mean', decimals },
      ...thresholds.map((level) => ({ label: `Share ${side} ${level}`, decimals: 3 })),
      ...(canBeNegative ? [{ label: 'Share below 0', decimals: 3 }] : []),
    ],
    rows: cycles.map((point) => [
      axis.of(point.year),
      isAssumed(point.year, plan) ? 'assumed' : 'fitted',
      ...[point.mean, ...sharesOf(point)].map(meanInterval),
      ...(canBeNegative ? [point.patientsBelowZero] : []),
    ]),
    note: `Posterior means and 95% intervals. A share is of patients whose measured value is ${side} the level, from the scatter of patients about the mean.`,
  };
}

function crossingsTable(
  { falls, rises = falls }: ProjectionResult,
  { thresholds, horizonYears, side = 'above' }: Request,
  axis: TimeAxis,
): ReportTable {
  const time = (years: number | null): number | string =>
    years === null ? `over ${axis.number(horizonYears)}` : axis.of(years);
  return {
    id: side === 'above' ? 'TimeToFall' : 'TimeToRise',
    ...titled`${publicly(axis.heading)}s until the mean ${ofPlan(side === 'above' ? 'falls below' : 'rises back above')} each level`,
    columns: [
      { label: 'Level' },
      { label: `Chance of ${side === 'above' ? 'falling' : 'rising'} by ${axis.at(horizonYears)}`, decimals: 3 },
      { label: `Chance of never being ${side}`, decimals: 3 },
      ...['2.5%', 'Median', '97.5%'].map((label) => ({ label, decimals: 1 })),
    ],
    rows: rises.map(({ byHorizon, neverAbove, lower, median, upper }, k) => [
      String(thresholds[k]),
      byHorizon,
      neverAbove,
      time(lower),
      time(median),
      time(upper),
    ]),
    note: `A curve that is never ${side} the level counts as crossing it at ${axis.at(0)}.`,
  };
}

const atMost = (share: number): string => (share < 0.01 ? 'under 1%' : `up to ${percent(share)}`);

function negativeWarning(cycles: readonly CyclePoint[]): Block[] {
  const [patients, mean] = (['patientsBelowZero', 'meanBelowZero'] as const).map((key) =>
    Math.max(...cycles.map((point) => point[key])),
  );
  if (patients < 0.0005) return [];
  return [
    warning(
      `The model predicts values below zero: for ${atMost(patients)} of patients in a cycle${mean > 0 ? `, and for the mean itself with a chance of ${atMost(mean)}` : ''}. They are not clipped. If the outcome cannot be negative, the shares at low levels are the least reliable.`,
    ),
  ];
}

/** The cycles nearest to round times, and the last. */
function atRoundTimes(cycles: readonly CyclePoint[], horizonYears: number, axis: TimeAxis): CyclePoint[] {
  const gap = Math.ceil(axis.of(horizonYears) / (MOST_ROWS - 1));
  const step = axis.of(cycles[1].year);
  return cycles.filter(
    ({ year }, k) => k === cycles.length - 1 || k === Math.round((gap * Math.round(axis.of(year) / gap)) / step),
  );
}

function cycleBlocks(cycles: readonly CyclePoint[], request: Request, view: AnalysisView): Block[] {
  const axis = axisOf(view.plan);
  const tableOf = (id: string, title: string, rows: readonly CyclePoint[]): Block =>
    table(cyclesTable(id, publicly(`The mean and the shares ${title}`), rows, request, view));
  const isThinned = cycles.length > MOST_ROWS;
  const shown = isThinned ? atRoundTimes(cycles, request.horizonYears, axis) : cycles;
  const usual = tableOf(
    'Projection',
    isThinned ? `at whole ${axis.unit}; the workbook has every cycle` : 'at each cycle',
    shown,
  );
  const every = isThinned ? [forSheets(tableOf('EveryCycle', 'at every cycle', cycles))] : [];
  // Without waning, every row past the plateau is the same.
  const flat = request.waning.kind === 'none' ? shown.filter(({ year }) => isAssumed(year, view.plan)) : [];
  if (flat.length <= 2) return [usual, ...every];
  const brief = tableOf(
    'ProjectionInBrief',
    'up to the plateau, and at the horizon',
    shown.toSpliced(-flat.length, flat.length - 1),
  );
  return [brief, forSheets(usual), ...every];
}

export function projectionBlocks(
  view: AnalysisView,
  { id, request, result }: CheckView<Request, ProjectionResult>,
): Block[] {
  const { plan } = view;
  const { cycles, draws } = result;
  const { side = 'above' } = request;
  const axis = axisOf(plan);
  const drawn = evenlySpaced(cycles, MOST_POINTS);
  const marks = request.horizonYears > plan.plateauYears ? [{ x: plan.plateauYears, label: 'Assumed from here' }] : [];
  const shares = request.thresholds.map((level, colour) =>
    trendLine(
      drawn.map((point) => ({ year: point.year, ...sharesOf(point)[colour] })),
      { name: `${SIDES[side]} ${level}`, colour },
    ),
  );
  return [
    paragraph(
      prose`Run ${publicly(id)} carries ${countOf(ofPlan, draws, 'draw')} of the ${ofPlan(ANALYSIS_LABELS[request.analysis])} analysis to ${timeAt(ofPlan, axis, cycles[cycles.length - 1].year, 3)}. Past the plateau at ${timeAt(ofPlan, axis, plan.plateauYears)} it is an assumption, not an estimate: ${ofPlan(describeWaning(request, plan))}.`,
    ),
    ...negativeWarning(cycles),
    figure({
      id: 'projection',
      title: 'The mean to the horizon',
      chart: outcomeChart(
        view,
        [
          trendLine(
            drawn.map(({ year, mean }) => ({ year, ...mean })),
            { name: 'Mean', colour: 0 },
          ),
        ],
        { marks },
      ),
    }),
    figure({
      id: 'shares',
      ...titled`The share of patients ${ofPlan(side)} each level`,
      chart: timeChart(plan, { yLabel: 'Share of patients', series: shares, marks, yRange: [0, 1], decimals: 3 }),
    }),
    table(crossingsTable(result, request, axis)),
    ...cycleBlocks(cycles, request, view),
  ];
}
