import { ANALYSIS_NAMES, type AnalysisResult } from '../../analysis/result.ts';
import type { Summary } from '../../math/summary.ts';
import { table, type Section } from '../document.ts';
import { ANALYSIS_LABELS, PARAMETER_LABELS } from '../labels/analysis.ts';
import { meanInterval } from '../tables/results.ts';
import type { AnalysisView } from '../views.ts';

function parametersOf({ parameters, turningPoint, logRho }: AnalysisResult): Record<string, Summary | undefined> {
  return { ...parameters, turningPoint, logRho };
}

export function parametersSection({ result, decimals }: AnalysisView): Section {
  const summaries = ANALYSIS_NAMES.map((name) => parametersOf(result.analyses[name]));
  const rows = Object.entries(PARAMETER_LABELS)
    .filter(([name]) => summaries.some((summary) => summary[name]))
    .map(([name, label]) => [
      label,
      ...summaries.map((summary) => (summary[name] ? meanInterval(summary[name]) : null)),
    ]);
  return {
    id: 'parameters',
    title: 'Parameters',
    blocks: [
      table({
        id: 'Parameters',
        title: 'Parameters: posterior mean and 95% interval',
        columns: [
          { label: 'Parameter' },
          ...ANALYSIS_NAMES.map((name) => ({ label: ANALYSIS_LABELS[name], decimals: Math.max(2, decimals) })),
        ],
        rows,
        note: `Levels, slopes and SDs are in the outcome’s unit; the external SD is on that study’s own scale. ρ is in years.${result.model.robust ? ' The plateau is μ2 + d1.' : ' The plateau is μ2.'}`,
      }),
    ],
  };
}
