/** The library's promise to its callers. It imports nothing, so that it can ship as it is. */

/** A path, or a file's name and content. */
export type DataFile = string | { name: string; bytes: Uint8Array };

/** One file, or several in their order. */
export type DataFiles = DataFile | DataFile[];

/** One file that holds both studies, or one for each. Published means may stand beside the external patients, or for them. */
export type Studies = ({ data: DataFile } | { internal: DataFile }) & {
  external?: DataFiles;
  summaries?: DataFiles;
  /** Patient-level files, such as ADSL, that hold the plan's covariates. */
  baseline?: DataFiles;
};

/** The keys are those of docs/plan.schema.json, and all are optional. */
export type Plan = Record<string, unknown>;

export interface WorkOptions {
  /** Worker processes. The result does not depend on how many. */
  workers?: number;
  /** Aborting rejects with an error named `CancelledError`. */
  signal?: AbortSignal;
  onProgress?: (progress: { stage: string; fraction: number }) => void;
}

/** The bounds are the 2.5% and 97.5% points. */
export interface Summary {
  mean: number;
  sd: number;
  lower: number;
  median: number;
  upper: number;
  /** Only under the method of releases up to 0.13: a few far draws rule the mean. Quote the median then. */
  isSkewed?: true;
}

export interface Analysis {
  /** Whole years from 0 to the plateau, on the outcome's scale. */
  trend: (Summary & { year: number })[];
  /** At each of the plan's reporting times. The last is the headline. */
  reported: (Summary & { year: number })[];
  /** On the log scale, the geometric mean at the same times. */
  geometric?: (Summary & { year: number })[];
  /** Absent under the mixture model, whose curve has neither. */
  turningPoint?: Summary;
  logRho?: Summary;
}

/** Of a category, `mean` is a share. `difference` is the standardised difference from the trial. */
export interface Described {
  mean: number;
  sd: number | null;
  difference: number | null;
}

export interface Group {
  patients: number;
  longestFollowUp: number;
  earlyOutcome: Described | null;
  followUp: Described | null;
  covariates: Described[];
}

export interface Comparability {
  earlyYears: number;
  covariates: { name: string; category?: string }[];
  trial: Group;
  studies: { name: string; isPublished: boolean; all: Group; selected: Group | null }[];
}

export interface Durability {
  /** The share who have not yet lost their response, at each whole year up to the horizon. */
  responding: (Summary & { year: number })[];
  nonResponders: Summary;
  /** A time is null where it lies beyond the horizon. */
  medianYears: { lower: number | null; median: number | null; upper: number | null };
  meanYears: Summary;
}

export interface Run {
  runId: number;
  resultHash: string;
  fingerprint: string;
  warnings: string[];
  selection: {
    externalSubjects: string[];
    inclusion: number[];
    representative: string[];
    /** Under the mixture model: the probability that the whole of each external study departs from the trial's course. */
    studies?: { name: string; differs: number }[];
    /** Under that model: the probability that the trial has departing patients too. */
    trialDeparts?: number;
  };
  /** Under the mixture model, when the plan has a response. */
  durability?: Durability;
  /** How alike the trial and each external study are; see docs/reference.md. */
  comparability: Comparability;
  analyses: Record<'selected' | 'averaged' | 'pooled' | 'none', Analysis>;
}

export interface Inspection {
  subjects: number;
  observations: number;
  valueSum: number;
  excluded: { reason: string; rows: number }[];
  warnings: string[];
  /** A value for a key of the plan, and why. Empty unless both studies are given. */
  proposals: { key: string; value: unknown; reason: string }[];
}

export interface Verification {
  ok: boolean;
  fault: string | null;
  fingerprint: string | null;
  replays: { runId: number; outcome: 'identical' | 'equivalent' | 'different'; detail: string }[];
}

export interface AppendixOptions {
  /** The latest run if absent. */
  runId?: number;
  overwrite?: boolean;
  sections?: string[];
  decimals?: number;
  paper?: 'a4' | 'letter';
  confidential?: string[];
  redact?: boolean;
  /** What was typed, such as names and reasons, may be shown although something is confidential. */
  textCleared?: boolean;
  pseudonyms?: boolean;
}

export interface WrittenFile {
  path: string;
  sha256: string;
}
