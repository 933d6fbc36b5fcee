import { modelNamed } from '../../analysis/models/lookup.ts';
import { ANALYSIS_LABELS, ANALYSIS_NAMES, parameterOf } from '../../analysis/result.ts';
import { table, type Section } from '../document.ts';
import { meanInterval } from '../tables/results.ts';
import type { AnalysisView } from '../views.ts';

export function parametersSection({ result, decimals }: AnalysisView): Section {
  const model = modelNamed(result.model.name);
  const rows = Object.entries(model.parameters).flatMap(([name, { label }]) => {
    const summaries = ANALYSIS_NAMES.map((analysis) => parameterOf(result.analyses[analysis], name));
    return summaries.some(Boolean)
      ? [[label, ...summaries.map((summary) => (summary ? meanInterval(summary) : null))]]
      : [];
  });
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
        note: model.describe(result.model).parameterNote,
      }),
    ],
  };
}
