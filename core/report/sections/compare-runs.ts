import { ANALYSIS_LABELS, ANALYSIS_NAMES } from '../../analysis/result.ts';
import { differencesBetween } from '../../differences.ts';
import { outcomeChart, trendLine } from '../charts/curves.ts';
import { figure, paragraph, table, type Block } from '../document.ts';
import type { ReportTable } from '../table.ts';
import { differencesTable } from '../tables/changes.ts';
import { meanInterval } from '../tables/results.ts';
import type { AnalysisView } from '../views.ts';

type Pair = readonly [AnalysisView, AnalysisView];

const nameOf = ({ run }: AnalysisView): string => `Run ${run.id}`;

function inputsOf({ run, plan, result }: AnalysisView): unknown {
  const files = run.inputs.map(({ role, name, sha256 }) => [role, `${name} (${sha256.slice(0, 12)})`]);
  const { subjects, observations } = result.data;
  return {
    file: Object.fromEntries(files) as unknown,
    used: { subjects, observations },
    ...plan,
    software: run.software,
  };
}

function trendComparison(pair: Pair): ReportTable {
  const [first, second] = pair;
  const { decimals } = first;
  const years = Math.max(...pair.map(({ result }) => result.analyses.averaged.trend.length));
  return {
    id: 'TrendComparison',
    title: 'The answer: posterior mean and 95% interval',
    columns: [
      { label: 'Analysis' },
      { label: 'Year', decimals: 0 },
      ...[nameOf(first), nameOf(second), 'Change in the mean'].map((label) => ({ label, decimals })),
    ],
    rows: ANALYSIS_NAMES.flatMap((name) =>
      Array.from({ length: years }, (_, year) => {
        const [before, after] = pair.map(({ result }) => result.analyses[name].trend.at(year));
        const change = before && after ? after.mean - before.mean : null;
        return [
          ANALYSIS_LABELS[name],
          year,
          ...[before, after].map((point) => (point ? meanInterval(point) : null)),
          change,
        ];
      }),
    ),
  };
}

function inclusionComparison(pair: Pair): ReportTable {
  const selections = pair.map(({ result }) => result.selection);
  return {
    id: 'InclusionComparison',
    title: 'Inclusion probabilities',
    columns: [{ label: 'Patient' }, ...pair.map((view) => ({ label: nameOf(view), decimals: 3 }))],
    rows: [...new Set(selections.flatMap(({ externalSubjects }) => externalSubjects))].map((subject) => [
      subject,
      ...selections.map(({ externalSubjects, inclusion }) => inclusion[externalSubjects.indexOf(subject)] ?? null),
    ]),
  };
}

/** What differs between two analyses, in the inputs and in the answer. */
export function comparisonBlocks(pair: Pair): Block[] {
  const [first, second] = pair;
  const differences = differencesBetween(inputsOf(first), inputsOf(second));
  const series = pair.map((view, colour) =>
    trendLine(view.result.analyses.averaged.curve, { name: nameOf(view), colour }),
  );
  return [
    differences.length > 0
      ? table(differencesTable('What differs in the inputs', differences, nameOf(first), nameOf(second)))
      : paragraph('The files, the plan and the software are the same.'),
    ...(first.run.resultHash === second.run.resultHash
      ? [paragraph('Every number of the two answers is the same.')]
      : []),
    figure({
      id: 'comparison',
      title: 'The Averaged trend of each run',
      chart: outcomeChart(first, series),
    }),
    table(trendComparison(pair)),
    table(inclusionComparison(pair)),
  ];
}
