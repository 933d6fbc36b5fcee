// Baseline covariates. Each is coded as columns that average 0 in the trial, so the trial's course is that of its own mix.
import { mean, standardDeviation } from '../../math/summary.ts';
import type { Studies, Traits } from '../study.ts';

/** A number in SDs of all the patients, or whether the patient is in one category. */
export interface CovariateColumn {
  /** Its index in a patient's `baseline`. */
  covariate: number;
  category?: string;
  centre: number;
  spread: number;
}

export interface CovariateCoding {
  columns: CovariateColumn[];
  /** The distinct coded rows of the trial's patients, each with its share of them. */
  trialMix: { share: number; row: number[] }[];
}

export const EFFECT_SIZE = 3;

/** The functions of time that a column's effect is made of: a level, and two slopes. */
export function effectShapes(clock: number): number[] {
  return [1, Math.sqrt(clock), clock];
}

function rawValue({ covariate, category }: Pick<CovariateColumn, 'covariate' | 'category'>, patient: Traits): number {
  const value = patient.baseline?.[covariate];
  return category === undefined ? Number(value) : Number(value === category);
}

/** A patient with no covariates is taken for the trial's average. */
export function codedRow(columns: readonly CovariateColumn[], patient: Traits): number[] {
  return columns.map((column) => (patient.baseline ? (rawValue(column, patient) - column.centre) / column.spread : 0));
}

/** Every category has a column, so that none is a reference for the rest. A covariate that never varies has none. */
function columnsOf(covariate: number, { internal, external }: Studies): CovariateColumn[] {
  const everyone = [...internal, ...external];
  const values = [...new Set(everyone.map(({ baseline = [] }) => baseline[covariate]))];
  if (values.length < 2) return [];
  const categories = typeof values[0] === 'string' ? (values as string[]).sort() : [undefined];
  return categories.map((category) => {
    const rawOf = (patient: Traits): number => rawValue({ covariate, category }, patient);
    const spread = category === undefined ? standardDeviation(everyone.map(rawOf)) : 1;
    return { covariate, category, centre: mean(internal.map(rawOf)), spread };
  });
}

export function covariateCoding(studies: Studies): CovariateCoding | undefined {
  const { internal } = studies;
  const columns = (internal[0]?.baseline ?? []).flatMap((_, covariate) => columnsOf(covariate, studies));
  if (columns.length === 0) return undefined;
  const rows = internal.map((patient) => codedRow(columns, patient));
  const alike = Map.groupBy(rows, String).values();
  return { columns, trialMix: Array.from(alike, (same) => ({ share: same.length / rows.length, row: same[0] })) };
}
