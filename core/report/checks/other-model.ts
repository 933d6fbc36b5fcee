import type { RunResult } from '../../analysis/result.ts';
import { outcomeChart, trendLine } from '../charts/curves.ts';
import { figure, paragraph, table, type Block } from '../document.ts';
import { ANALYSIS_LABELS, MODEL_LABELS } from '../labels/analysis.ts';
import { meanInterval } from '../tables/results.ts';
import type { AnalysisView, RunView } from '../views.ts';

export function otherModelBlocks(view: AnalysisView, runs: RunView[]): Block[] {
  const { plan, decimals } = view;
  const other = runs[runs.length - 1] as RunView<RunResult>;
  const pair = plan.model === 'published' ? [view, other] : [other, view];
  const cells = (['averaged', 'selected'] as const).flatMap((name) =>
    pair.map((one) => ({
      label: `${ANALYSIS_LABELS[name]}, ${one.plan.model}`,
      trend: one.result.analyses[name].trend,
    })),
  );
  const series = pair.map((one, colour) =>
    trendLine(one.result.analyses.averaged.curve, { name: `${MODEL_LABELS[one.plan.model]} model`, colour }),
  );
  return [
    paragraph(
      `Run ${other.run.id} repeats the analysis under the ${other.plan.model} model. The robust model allows for lasting differences between patients, and learns the late course from the external patients alone. Where the two disagree, the published answer rests on its assumed curve.`,
    ),
    figure({
      id: 'other-model',
      title: 'The Averaged trend under each model',
      chart: outcomeChart(view, series),
    }),
    table({
      id: 'OtherModel',
      title: 'Both models by year: posterior mean and 95% interval',
      columns: [{ label: 'Year', decimals: 0 }, ...cells.map(({ label }) => ({ label, decimals }))],
      rows: cells[0].trend.map(({ year }) => [year, ...cells.map(({ trend }) => meanInterval(trend[year]))]),
    }),
  ];
}
