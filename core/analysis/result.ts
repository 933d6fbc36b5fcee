import type { DataAccount } from '../data/account.ts';
import type { Summary } from '../math/summary.ts';
import type { Trace } from '../math/traces.ts';
import type { Draws } from '../model/draws.ts';
import type { ResidualShares } from '../model/hermite/reml.ts';
import type { PredictiveCheck } from '../model/predictive-check.ts';
import type { Scale } from '../model/scale.ts';
import type { SelectionInformation } from '../model/selection-information.ts';
import type { StudyName } from '../model/study.ts';
import type { Diagnosis } from './models/hermite/chains/diagnose.ts';
import type { ModelSpec } from './problem.ts';
import type { McmcSettings } from './sampler-settings.ts';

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
  /** The Monte Carlo standard error of each, where subsets were drawn and not listed. */
  inclusionError?: number[];
  representative: string[];
  /** Empty when subsets were drawn, and none often enough to estimate its probability. */
  topSubsets: { subjects: string[]; probability: number }[];
  /** Absent from the results of early releases. */
  information?: SelectionInformation;
}

/** Under the mcmc engine, the first two are the largest SD of a likely subset's log odds across chains, and standard error. */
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

/** How the mcmc engine ran. */
export interface ChainsResult {
  settings: McmcSettings;
  drawsPerChain: number;
  /** How many different representative subsets the chains chose. */
  distinctChoices: number;
  /** For each external patient, the share of chains that chose it, and the SD of that choice across them. */
  selectionMean: number[];
  selectionSd: number[];
  diagnostics: ByAnalysis<Diagnosis[]>;
}

/** How the exact engine sampled the subsets. */
export interface SubsetSampling {
  chains: number;
  iterations: number;
  burnIn: number;
  /** The share of iterations that moved to another subset. */
  moved: number;
  /** The draws of the subset that `averaged` rests on, and how many independent ones they are worth. */
  keptSubsets: number;
  effectiveSubsets: number;
  /** The highest among the patients, the subset's size and its evidence. */
  rhat: number;
  sizeTrace: Trace;
}

/** The chains' estimates of log m(internal | subset), by bit mask: their mean, and their SD across chains. */
export interface LogPredictive {
  mean: number[];
  sd: number[];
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
  chains?: ChainsResult;
  subsetSampling?: SubsetSampling;
  data: DataAccount;
  model: ModelSpec;
  scales: Record<StudyName, Scale>;
}

/** All that a run produces. */
export interface RunOutput {
  result: RunResult;
  logEvidence?: LogEvidence;
  logPredictive?: LogPredictive;
  /** In random order under either engine, so that any first few are a fair sample. */
  draws: ByAnalysis<Draws>;
  streams?: string[];
}
