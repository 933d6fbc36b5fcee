import { createHash } from 'node:crypto';
import type { Fit } from './fit.ts';
import { ANALYSIS_NAMES, type AnalysisResult, type ByAnalysis } from './result.ts';

/** Covers the numbers alone, with the patients in canonical order: no name, row order or wording can change it. */
export function resultHashOf(fit: Fit, analyses: ByAnalysis<AnalysisResult>): string {
  const hash = createHash('sha256');
  hash.update(JSON.stringify([fit.inclusion, fit.representative, fit.logEvidence]));
  for (const name of ANALYSIS_NAMES) {
    const { trend, turningPoint, logRho } = analyses[name];
    hash.update(JSON.stringify([trend, turningPoint, logRho]));
    for (const column of Object.values(fit.draws[name])) hash.update(column);
  }
  return hash.digest('hex');
}
