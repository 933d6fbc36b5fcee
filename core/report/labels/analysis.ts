import type { Waning } from '../../analysis/checks/scenario.ts';
import type { Plan } from '../../analysis/plan.ts';
import type { ByAnalysis, RunResult } from '../../analysis/result.ts';
import type { StudyName } from '../../model/study.ts';
import { decimalsFor } from '../../wording.ts';

export const ANALYSIS_MEANINGS: ByAnalysis<string> = {
  selected: 'borrows from the patients whose inclusion probability is above 0.5, as if that choice were certain',
  averaged: 'weighs every subset by its probability, so doubt about whom to borrow from reaches the interval',
  pooled: 'borrows from every external patient',
  none: 'uses the internal study alone',
};

export const STUDY_LABELS: Record<StudyName, string> = { internal: 'Internal', external: 'External' };

export function outcomeLabel({ outcome }: Pick<Plan, 'outcome'>): string {
  return (outcome?.name || 'Outcome') + (outcome?.unit ? ` (${outcome.unit})` : '');
}

/** Four figures of the trend, and more where its intervals are narrow beside its level. */
export function outcomeDecimals({ analyses }: RunResult): number {
  const { trend } = analyses.pooled;
  const level = Math.max(...trend.map(({ mean }) => Math.abs(mean)));
  return Math.max(decimalsFor(level), decimalsFor(Math.max(...trend.map(({ sd }) => sd))) - 2);
}

export function describeWaning(waning: Waning): string {
  if (waning.kind === 'percent') return `every patient loses ${waning.percentPerYear}% a year after the plateau`;
  if (waning.kind === 'floor')
    return `every patient falls evenly after the plateau, to ${waning.floor} by year ${waning.byYear}`;
  return 'nothing wanes after the plateau';
}

export const ENGINE_LABELS: Record<Plan['engine'], string> = { exact: 'Exact', mcmc: 'The paper’s chains' };
