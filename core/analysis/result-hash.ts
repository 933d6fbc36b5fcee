import { createHash } from 'node:crypto';
import type { Fit } from './fit.ts';
import type { ModelDefinition } from './models/definition.ts';
import { ANALYSIS_NAMES, parameterOf, type AnalysisResult, type ByAnalysis, type Durability } from './result.ts';

/** Covers the numbers alone, with the patients in canonical order: no name, row order or wording can change it. */
export function resultHashOf(
  fit: Fit,
  analyses: ByAnalysis<AnalysisResult>,
  model: ModelDefinition,
  durability?: Durability,
): string {
  const leading = Object.keys(model.parameters).filter((name) => model.parameters[name].isLeading);
  const hash = createHash('sha256');
  hash.update(JSON.stringify([fit.inclusion, fit.representative, fit.logEvidence]));
  for (const name of ANALYSIS_NAMES) {
    const analysis = analyses[name];
    hash.update(JSON.stringify([analysis.trend, ...leading.map((parameter) => parameterOf(analysis, parameter))]));
    for (const column of Object.values(fit.draws[name])) hash.update(column);
  }
  // Waning and the tail may show only after the plateau.
  hash.update(JSON.stringify([ANALYSIS_NAMES.map((name) => analyses[name].reported), durability]));
  return hash.digest('hex');
}
