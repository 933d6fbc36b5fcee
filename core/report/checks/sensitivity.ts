import { variationsOf } from '../../analysis/checks/sensitivity.ts';
import type { AnalysisName, RunResult, TrendPoint } from '../../analysis/result.ts';
import { counted, fixed, listed } from '../../wording.ts';
import type { BarChart } from '../charts/chart.ts';
import { outcomeChart, trendLine } from '../charts/curves.ts';
import { disclosing, figure, paragraph, table, warning, type Block } from '../document.ts';
import { outcomeLabel } from '../labels/analysis.ts';
import { meanInterval } from '../tables/results.ts';
import type { AnalysisView, RunView } from '../views.ts';

const plateauOf = ({ analyses }: RunResult, name: AnalysisName): TrendPoint =>
  analyses[name].curve[analyses[name].curve.length - 1];

/** Past a run's plateau time its curve is flat. */
const pointAt = (result: RunResult, name: AnalysisName, year: number): TrendPoint =>
  result.analyses[name].trend[year] ?? plateauOf(result, name);

export function sensitivityBlocks(view: AnalysisView, saved: RunView[]): Block[] {
  const { result: base, plan, decimals } = view;
  const year = base.analyses.averaged.trend.length - 1;
  const planned = variationsOf(plan).map(({ label }) => label);
  const runs = saved
    .filter(({ run }, k) => !saved.slice(k + 1).some((later) => later.run.label === run.label))
    .map(({ run, result }) => ({
      ...run,
      factor: (run.request as { factor: string }).factor,
      result: result as RunResult,
    }))
    .sort((a, b) => planned.indexOf(a.label) - planned.indexOf(b.label));
  const missing = planned.filter((label) => !runs.some((run) => run.label === label));
  const meanOf = (result: RunResult): number => pointAt(result, 'averaged', year).mean;

  const factors = [...new Set(runs.map(({ factor }) => factor))];
  const bars: BarChart['bars'] = factors
    .map((name, colour) => {
      const means = [base, ...runs.flatMap((run) => (run.factor === name ? [run.result] : []))].map(meanOf);
      return { name, from: Math.min(...means), to: Math.max(...means), colour };
    })
    .sort((a, b) => b.to - b.from - (a.to - a.from));
  const low = Math.min(...bars.map(({ from }) => from));
  const high = Math.max(...bars.map(({ to }) => to));
  const conflicted = runs.filter(({ result }) =>
    result.warningCodes.some((code) => code.endsWith('prior-conflict') && !base.warningCodes.includes(code)),
  );

  return [
    paragraph(
      `The analysis was run again with one assumption changed at a time. Over ${counted(runs.length, 'variation')}, the Averaged mean in year ${year} runs from ${fixed(low, decimals)} to ${fixed(high, decimals)}, against ${fixed(meanOf(base), decimals)} as planned. It is most sensitive to the ${bars[0].name.toLowerCase()}.`,
    ),
    ...(missing.length > 0
      ? [
          warning(
            `Not run, because it was stopped or these data do not allow it: ${listed(missing)}. The audit trail says which.`,
          ),
        ]
      : []),
    ...(conflicted.length > 0
      ? [
          warning(
            `The prior conflicts with the scale of these data under: ${listed(conflicted.map(({ label }) => label))}. Such a run shows the conflict, and is no plausible alternative.`,
          ),
        ]
      : []),
    figure({
      id: 'tornado',
      title: 'How far each assumption moves the Averaged mean',
      chart: {
        kind: 'bars',
        valueLabel: `${outcomeLabel(plan)} in year ${year}`,
        bars,
        mark: { x: meanOf(base), label: 'As planned' },
        decimals,
      },
    }),
    figure({
      id: 'sensitivity',
      title: 'The Averaged trend under each variation',
      chart: outcomeChart(view, [
        trendLine(base.analyses.averaged.curve, { name: 'As planned, with 95% band', colour: 'grey' }),
        ...runs.map(({ factor, result }) =>
          trendLine(
            result.analyses.averaged.curve,
            { name: factor, colour: factors.indexOf(factor), style: 'thin' },
            false,
          ),
        ),
      ]),
    }),
    disclosing(
      ['selection'],
      table({
        id: 'Sensitivity',
        title: 'Each variation: posterior mean and 95% interval',
        columns: [
          { label: 'Variation' },
          { label: 'Run', decimals: 0 },
          { label: 'Patients selected', decimals: 0 },
          ...[`Averaged, year ${year}`, `Selected, year ${year}`, 'Averaged, at its plateau'].map((label) => ({
            label,
            decimals,
          })),
        ],
        rows: [{ id: view.run.id, label: 'As planned', result: base }, ...runs].map(({ id, label, result }) => [
          label,
          id,
          result.selection.representative.length,
          ...[pointAt(result, 'averaged', year), pointAt(result, 'selected', year), plateauOf(result, 'averaged')].map(
            meanInterval,
          ),
        ]),
        note: 'The paper’s informative prior has level variance 10 and gamma(0.1, 0.1); its vague one 1,000 and gamma(0.001, 0.001). The slope variance changes in step.',
      }),
    ),
  ];
}
