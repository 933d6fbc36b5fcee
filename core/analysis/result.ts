import type { DataAccount } from '../data/account.ts';
import type { Summary } from '../math/summary.ts';
import type { Draws } from '../model/draws.ts';
import type { PredictiveCheck } from '../model/predictive-check.ts';
import type { ResidualShares } from '../model/reml.ts';
import type { Scale } from '../model/scale.ts';
import type { SelectionInformation } from '../model/selection-information.ts';
import type { StudyName } from '../model/study.ts';
import type { ModelSpec } from './problem.ts';

export const ANALYSIS_NAMES = ['selected', 'averaged', 'pooled', 'none'] as const;
export type AnalysisName = (typeof ANALYSIS_NAMES)[number];
export type ByAnalysis<Value> = Record<AnalysisName, Value>;

export function byAnalysis<Value>(valueOf: (name: AnalysisName, index: number) => Value): ByAnalysis<Value> {
  return Object.fromEntries(ANALYSIS_NAMES.map((name, index) => [name, valueOf(name, index)])) as ByAnalysis<Value>;
}

export interface TrendPoint extends Summary {
  year: number;
}

/** Monte Carlo standard errors. */
export interface TrendError {
  year: number;
  mean: number;
  lower: number;
  median: number;
  upper: number;
}

/** Levels, slopes and standard deviations are on the outcome's scale; `sigmaExternal` on the external study's. */
export interface AnalysisResult {
  /** Whole years from 0 to the plateau. */
  trend: TrendPoint[];
  turningPoint: Summary;
  logRho: Summary;
  parameters: Record<string, Summary>;
  /** The trend on a finer grid, for charts. */
  curve: TrendPoint[];
  monteCarloError: TrendError[];
}

export interface SelectionResult {
  /** In order of first appearance. */
  externalSubjects: string[];
  inclusion: number[];
  representative: string[];
  topSubsets: { subjects: string[]; probability: number }[];
  /** Absent from the results of early releases. */
  information?: SelectionInformation;
}

export interface NumericalError {
  /** The largest change in a subset's log odds when it was computed again more finely. */
  logEvidence: number;
  /** The most that errors of that size could move an inclusion probability. */
  inclusion: number;
  subsets: number;
  /** Those computed at full accuracy; the rest were screened out as negligible. */
  refinedSubsets: number;
  checkedSubsets: number;
  /** How many times the working accuracy had to be raised. */
  level: number;
}

export interface Warning {
  code: string;
  message: string;
}

/** Indexed by bit mask: bit i is external subject i. */
export interface LogEvidence {
  joint: number[];
  external: number[];
}

export interface RunResult {
  resultHash: string;
  warnings: string[];
  /** The code of each warning, in the same order. */
  warningCodes: string[];
  selection: SelectionResult;
  analyses: ByAnalysis<AnalysisResult>;
  /** Under `selected`, on each study's own scale. `external` covers the selected patients. */
  predictiveCheck: { internal: PredictiveCheck; external?: PredictiveCheck };
  /** Under the published model: what the internal residuals show of the parts that it leaves out. */
  residualShares?: ResidualShares;
  numericalError: NumericalError;
  data: DataAccount;
  model: ModelSpec;
  scales: Record<StudyName, Scale>;
}

/** All that a run produces. */
export interface RunOutput {
  result: RunResult;
  logEvidence?: LogEvidence;
  draws: ByAnalysis<Draws>;
}
