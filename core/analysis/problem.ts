import { labelAmong } from '../data/account.ts';
import type { DataSet } from '../data/data-set.ts';
import { InputError } from '../errors.ts';
import { hermiteCurve, knottedCurve } from '../model/hermite/curve.ts';
import type { Model } from '../model/hermite/model.ts';
import type { Priors } from '../model/hermite/priors.ts';
import { toFittedScale, UNCHANGED, type Scale } from '../model/scale.ts';
import { STUDY_NAMES, type Studies, type StudyName, type Trajectory } from '../model/study.ts';
import { resolveRobust, type RobustSettings } from './models/hermite/robust-settings.ts';
import type { Plan } from './plan.ts';
import { earlyScale } from './standardise.ts';

/** A model as plain data, which can cross to a worker and be stored. */
export interface ModelSpec {
  plateauYears: number;
  priors: Priors;
  /** Absent under the published model. */
  robust?: RobustSettings;
}

/** All that the workers need: the model, and nameless patients on the fitted scale. */
export interface Problem {
  model: ModelSpec;
  studies: Studies;
  scales: Record<StudyName, Scale>;
  seed: number;
  /** A power prior: the exact engine raises the external likelihood to this power, from 0 to 1. */
  externalWeight?: number;
}

export interface PreparedProblem {
  problem: Problem;
  /** For each external patient of the data set, its index in the problem. */
  positions: number[];
}

export const MOST_ENUMERATED = 16;
const MOST_EXTERNAL = 1000;

export function buildModel({ plateauYears, priors, robust }: ModelSpec): Model {
  if (!robust) return { curve: hermiteCurve(plateauYears), priors };
  const { subjectShare, noiseShare, knotYears } = robust;
  return { curve: knottedCurve(plateauYears, knotYears), priors, shares: { subjectShare, noiseShare } };
}

function compareSeries(a: Float64Array, b: Float64Array): number {
  const first = a.findIndex((value, i) => value !== b[i]);
  return first < 0 ? 0 : a[first] - b[first];
}

/** Orders patients by their numbers alone, so that neither names nor row order can move a sum or a random draw. */
function inCanonicalOrder<Patient extends Trajectory>(patients: readonly Patient[]): Patient[] {
  return patients.toSorted(
    (a, b) => a.times.length - b.times.length || compareSeries(a.times, b.times) || compareSeries(a.values, b.values),
  );
}

/** A data set, or patients who came from no file, as in a simulation. */
export type PatientData = Studies & Partial<Pick<DataSet, 'files'>>;

function fileOf({ files = [] }: PatientData, study: StudyName): string {
  const file = files.find(({ role }) => role === study || role === 'data');
  return file ? labelAmong(files, file) : 'The data';
}

function checkPatientCounts(data: PatientData, { engine }: Plan): void {
  for (const study of STUDY_NAMES) {
    if (data[study].length > 0) continue;
    throw new InputError(
      `${fileOf(data, study)}: there are no ${study} patients. BASE needs both studies: add rows with "${study}" in the column "study", or give the ${study} study as a file of its own.`,
    );
  }
  const tooMany = `${fileOf(data, 'external')}: there are ${data.external.length} external patients, and the limit is`;
  if (data.external.length > MOST_EXTERNAL) {
    throw new InputError(
      `${tooMany} ${MOST_EXTERNAL}. Narrow the external study by criteria chosen in advance, with a "filter" step.`,
    );
  }
  if (engine === 'mcmc' && data.external.length > MOST_ENUMERATED) {
    throw new InputError(
      `${tooMany} ${MOST_ENUMERATED} for the mcmc engine, which runs a chain for every subset. Set "engine" to "exact", which takes up to ${MOST_EXTERNAL}.`,
      { setting: 'engine' },
    );
  }
}

export function scalesOf(data: PatientData, { standardise }: Plan): Record<StudyName, Scale> {
  const scaleOf = (study: StudyName): Scale =>
    standardise ? earlyScale(data[study], standardise.untilWeek, study, fileOf(data, study)) : UNCHANGED;
  return { internal: scaleOf('internal'), external: scaleOf('external') };
}

export function prepareProblem(data: PatientData, plan: Plan): PreparedProblem {
  checkPatientCounts(data, plan);
  const scales = scalesOf(data, plan);
  const external = inCanonicalOrder(data.external);
  const studies = {
    internal: inCanonicalOrder(data.internal).map((patient) => toFittedScale(patient, scales.internal)),
    external: external.map((patient) => toFittedScale(patient, scales.external)),
  };
  const model: ModelSpec = { plateauYears: plan.plateauYears, priors: plan.prior };
  if (plan.model === 'robust') model.robust = resolveRobust(studies.internal, plan.robust, fileOf(data, 'internal'));
  return {
    problem: { model, studies, scales, seed: plan.seed },
    positions: data.external.map((patient) => external.indexOf(patient)),
  };
}
