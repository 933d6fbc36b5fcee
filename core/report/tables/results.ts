import type { Plan } from '../../analysis/plan.ts';
import { ANALYSIS_LABELS, ANALYSIS_NAMES, type RunResult } from '../../analysis/result.ts';
import type { Summary } from '../../math/summary.ts';
import { outcomeDecimals, outcomeLabel } from '../labels/analysis.ts';
import type { Interval, ReportTable } from '../table.ts';

export function meanInterval({ mean, lower, upper }: Summary): Interval {
  return { estimate: mean, lower, upper };
}

export function inclusionTable({ selection }: RunResult): ReportTable {
  const selected = new Set(selection.representative);
  return {
    id: 'Inclusion',
    title: 'Inclusion probability of each external patient',
    columns: [{ label: 'Patient' }, { label: 'Probability', decimals: 3 }, { label: 'Selected' }],
    rows: selection.externalSubjects.map((subject, k) => [
      subject,
      selection.inclusion[k],
      selected.has(subject) ? 'yes' : 'no',
    ]),
  };
}

export function trendTable(result: RunResult, plan: Plan, decimals = outcomeDecimals(result)): ReportTable {
  const { analyses } = result;
  return {
    id: 'Trend',
    title: `${outcomeLabel(plan)} by year: posterior mean and 95% interval`,
    columns: [
      { label: 'Year', decimals: 0 },
      ...ANALYSIS_NAMES.map((name) => ({ label: ANALYSIS_LABELS[name], decimals })),
    ],
    rows: analyses.selected.trend.map(({ year }, k) => [
      year,
      ...ANALYSIS_NAMES.map((name) => meanInterval(analyses[name].trend[k])),
    ]),
    note: 'Selected treats the choice of patients as certain; Averaged allows for the doubt, and is the safer one to quote.',
  };
}
