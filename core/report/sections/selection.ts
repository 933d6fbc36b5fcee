import { modelNamed } from '../../analysis/models/lookup.ts';
import type { Plan } from '../../analysis/plan.ts';
import { ANALYSIS_LABELS, ANALYSIS_NAMES, type RunResult, type SelectionResult } from '../../analysis/result.ts';
import { evenlySpaced } from '../../evenly-spaced.ts';
import { log, square } from '../../math/elementary.ts';
import type { Summary } from '../../math/summary.ts';
import { CLEAR_ODDS } from '../../model/selection-information.ts';
import { transformOf } from '../../model/transforms.ts';
import { axisOf } from '../../time-axis.ts';
import { fixed, listed } from '../../wording.ts';
import type { Chart } from '../charts/chart.ts';
import { disclosing, figure, forSheets, paragraph, table, type Block, type Section } from '../document.ts';
import { countOf, joined, ofData, ofSelection, prose, publicly } from '../prose.ts';
import type { ReportTable } from '../table.ts';
import { inclusionInBrief, inclusionTable, timeColumn } from '../tables/results.ts';
import type { AnalysisView } from '../views.ts';

const MOST_BARS = 24;
const MOST_NAMED = 16;
const MOST_POINTS = 500;
/** A smaller probability would be printed as 0.000. */
const LEAST_SHOWN = 0.0005;
const PAPER_INCLUSION =
  'An inclusion probability is the chance that a patient follows the internal study’s curve, judged by the time that the studies share. Selection is no safeguard against drift: a patient who parts from the curve only later cannot be told from one who does not.';

function inclusionChart({ externalSubjects, inclusion, representative }: SelectionResult, prior: number): Chart {
  const selected = new Set(representative);
  const ranked = externalSubjects.map((name, k) => ({ name, to: inclusion[k] })).sort((a, b) => b.to - a.to);
  const label = 'Inclusion probability';
  if (ranked.length <= MOST_BARS) {
    const bars = ranked.map((bar) => ({ ...bar, from: 0, colour: selected.has(bar.name) ? 0 : ('grey' as const) }));
    return { kind: 'bars', valueLabel: label, bars, mark: { x: prior, label: 'Prior' }, range: [0, 1], decimals: 3 };
  }
  return {
    kind: 'lines',
    xLabel: 'External patients, most probable first',
    yLabel: label,
    series: [
      { name: '', colour: 0, points: evenlySpaced([...ranked.keys()], MOST_POINTS).map((k) => [k + 1, ranked[k].to]) },
    ],
    marks: [{ y: prior, label: 'Prior' }],
    yRange: [0, 1],
    decimals: 3,
  };
}

/** A large subset is easier to read as its difference from the selected one. */
function describeSubset(subjects: readonly string[], representative: readonly string[]): string {
  const added = subjects.filter((subject) => !representative.includes(subject));
  const dropped = representative.filter((subject) => !subjects.includes(subject));
  if (subjects.length === 0) return 'Nobody';
  if (added.length + dropped.length === 0) return `The selected patients: ${listed(subjects, MOST_NAMED)}`;
  if (subjects.length <= Math.max(5, added.length + dropped.length)) return listed(subjects, MOST_NAMED);
  const changes = [
    added.length > 0 && `with ${listed(added, MOST_NAMED)}`,
    dropped.length > 0 && `without ${listed(dropped, MOST_NAMED)}`,
  ];
  return `The selected patients, ${changes.filter(Boolean).join('; ')}`;
}

function subsetsTable({ topSubsets, representative }: SelectionResult): ReportTable {
  return {
    id: 'Subsets',
    title: 'The most probable subsets',
    columns: [
      { label: 'Rank', decimals: 0 },
      { label: 'Patients' },
      { label: 'Size', decimals: 0 },
      { label: 'Probability', decimals: 3 },
    ],
    rows: topSubsets
      .filter(({ probability }, k) => k === 0 || probability >= LEAST_SHOWN)
      .map(({ subjects, probability }, k) => [
        k + 1,
        describeSubset(subjects, representative),
        subjects.length,
        probability,
      ]),
  };
}

function inclusionBlocks(result: RunResult): Block[] {
  const whole = table(inclusionTable(result));
  const brief = inclusionInBrief(result);
  return brief ? [table(brief), forSheets(whole)] : [whole];
}

function informationText({ information, externalSubjects }: SelectionResult): Block[] {
  if (!information) return [];
  const { bits, isLowerBound, meanShift, clearlyMoved, hardlyMoved } = information;
  return [
    paragraph(
      joined([
        prose`The data moved the subset probabilities ${ofSelection(`${isLowerBound ? 'at least ' : ''}${fixed(bits, 1)}`)} bits from their prior (Kullback–Leibler divergence; at a prior of 0.5, one bit settles one patient).`,
        prose`An inclusion probability moved by ${ofSelection(fixed(meanShift, 2))} on average, and the odds of ${ofSelection(clearlyMoved)} of ${countOf(ofSelection, externalSubjects.length, 'patient')} at least ${publicly(CLEAR_ODDS)}-fold.`,
        ofSelection(
          hardlyMoved
            ? 'That is hardly any movement: the selection mostly repeats its prior.'
            : 'Such movement does not show that any patient differs: real patients vary enough to cause it even when all are relevant.',
        ),
      ]),
    ),
  ];
}

function precisionTable({ analyses }: RunResult, plan: Plan): ReportTable {
  const axis = axisOf(plan);
  // On the log scale, a variance in the outcome's unit is ruled by a few far draws.
  const { isRatio } = transformOf(plan);
  const spreadOf = ({ sd, lower, upper }: Summary): number => (isRatio ? log(upper / lower) : sd);
  const borrowing = ANALYSIS_NAMES.filter((name) => name !== 'none');
  return {
    id: 'PrecisionGain',
    title: 'How much was borrowed: the gain in precision',
    columns: [
      timeColumn(axis, analyses.none.reported),
      ...borrowing.map((name) => ({ label: ANALYSIS_LABELS[name], decimals: 2 })),
    ],
    rows: analyses.none.reported.map((point, k) => [
      axis.of(point.year),
      ...borrowing.map((name) => square(spreadOf(point) / spreadOf(analyses[name].reported[k]))),
    ]),
    note: `The ${isRatio ? 'squared width of the interval on the log scale' : 'posterior variance of the mean'} without borrowing, divided by that with it. 1 is no gain, 4 halves the interval, and below 1 borrowing has widened it. Late gains are large because the internal study alone says little there; they do not show that the borrowing is right.`,
  };
}

function patientBlocks({ result, plan }: AnalysisView): Block[] {
  const { selection } = result;
  const meaning = modelNamed(plan.model).describe(result.model, axisOf(plan)).inclusion ?? PAPER_INCLUSION;
  return [
    paragraph(
      prose`${publicly(meaning)} Those above 0.5 are selected: ${ofSelection(selection.representative.length.toLocaleString('en'))} of ${countOf(ofSelection, selection.externalSubjects.length, 'patient')}.`,
    ),
    ...informationText(selection),
    disclosing(
      ['plan'],
      figure({
        id: 'inclusion',
        title: 'Inclusion probabilities',
        chart: inclusionChart(selection, selection.priorInclusion ?? plan.prior.inclusion),
        note:
          selection.inclusion.length <= MOST_BARS ? 'One bar a patient. The selected patients are blue.' : undefined,
      }),
    ),
    ...inclusionBlocks(result),
    selection.topSubsets.length > 0
      ? table(subsetsTable(selection))
      : paragraph('No single subset was drawn often enough to give its probability.'),
  ];
}

const NO_PATIENTS =
  'The external evidence is published means alone, so there are no patients to select, and Selected is the same as Averaged but for Monte Carlo error. Pooled takes every study to follow the trial’s course.';

export function selectionSection(view: AnalysisView): Section {
  const { result, plan } = view;
  const blocks = result.selection.externalSubjects.length > 0 ? patientBlocks(view) : [paragraph(ofData(NO_PATIENTS))];
  return {
    id: 'selection',
    title: 'Borrowing from the external patients',
    blocks: [...blocks, disclosing(['estimates'], table(precisionTable(result, plan)))],
  };
}
