import type { Work } from '../jobs/work.ts';
import type { Draws } from '../model/draws.ts';
import type { SelectionInformation } from '../model/selection-information.ts';
import type { ByAnalysis, LogEvidence, NumericalError } from './result.ts';
import type { AnalysisTasks } from './tasks.ts';

export type AnalysisWork = Work<AnalysisTasks>;

export interface WeightedSubset {
  members: number[];
  probability: number;
}

/** What BASE's first step finds. Patients are indices into the problem. */
export interface Selection {
  inclusion: number[];
  representative: number[];
  /** Most probable first. */
  subsets: WeightedSubset[];
  information: SelectionInformation;
  numericalError: NumericalError;
  logEvidence?: LogEvidence;
}

export interface Fit extends Selection {
  draws: ByAnalysis<Draws>;
}
