import type { SelectionResult } from '../../analysis/result.ts';
import { counted, listed } from '../../wording.ts';
import type { Chart } from '../chart.ts';
import { disclosing, figure, paragraph, table, type Section } from '../document.ts';
import { inclusionTable } from '../result-tables.ts';
import type { ReportTable } from '../table.ts';
import type { AnalysisView } from '../views.ts';

const MOST_BARS = 24;
const MOST_NAMED = 16;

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
    series: [{ name: '', colour: 0, points: ranked.map(({ to }, k) => [k + 1, to]) }],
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
    rows: topSubsets.map(({ subjects, probability }, k) => [
      k + 1,
      describeSubset(subjects, representative),
      subjects.length,
      probability,
    ]),
  };
}

export function selectionSection({ result, plan }: AnalysisView): Section {
  const { selection } = result;
  return {
    id: 'selection',
    title: 'Whom it borrowed from',
    blocks: [
      disclosing(
        ['data'],
        paragraph(
          `An inclusion probability is the chance that a patient follows the internal study’s curve, judged by the years that the studies share. Those above 0.5 are selected: ${selection.representative.length} of ${counted(selection.externalSubjects.length, 'patient')}. ` +
            'Selection is no safeguard against drift: a patient who parts from the curve only later cannot be told from one who does not.',
        ),
      ),
      disclosing(
        ['plan'],
        figure({
          id: 'inclusion',
          title: 'Inclusion probabilities',
          chart: inclusionChart(selection, plan.prior.inclusion),
        }),
      ),
      table(inclusionTable(result)),
      table(subsetsTable(selection)),
    ],
  };
}
