// Mock trials made from real cohorts: the later years of the trial's patients are hidden, and are the truth.
import { readFileSync } from 'node:fs';
import { RandomStream } from '../../../core/math/random.ts';
import { mean, quantiles, standardDeviation } from '../../../core/math/summary.ts';
import { DAYS_PER_YEAR, valuesBetween } from '../../../core/model/study.ts';
import { sharedPath } from '../../shared/folder.ts';

/** Times are in the cohort's own years: the trial is seen up to `cut`, and predicted at `target`. */
export const COHORTS = {
  haematocrit: { file: 'renal_haematocrit.csv', from: 20.5 / DAYS_PER_YEAR, cut: 2, target: 5, externalUntil: 5 },
  lung: { file: 'cohorts/lung_fev1.csv', cut: 1.33, target: 4 },
  prothrombin: { file: 'cohorts/prothrombin.csv', cut: 1.67, target: 5 },
  bilirubin: { file: 'cohorts/pbc_bili.csv', cut: 2.2, target: 6, isLogged: true },
  acuity: { file: 'cohorts/amd_va.csv', cut: 1.67, target: 5 },
};

const DRIFT = -2.3;
const evenly = (time, { target }) => time / target;
const afterTheCut = (time, { cut, target }) => Math.max(0, time - cut) / (target - cut);
const inTheLastThird = (time, { target }) => Math.max(0, (3 * time) / target - 2);
const asAStep = (time, { cut }) => Number(time > cut / 2);

/**
 * `share` of the external patients are shifted by `size` SDs of the hidden averages, times `shape` at each visit.
 * With `shiftsTrial`, so is that share of the trial.
 */
export const SCENARIOS = {
  none: { share: 0, size: 0, shape: evenly },
  half: { share: 0.5, size: DRIFT, shape: evenly },
  all: { share: 1, size: DRIFT, shape: evenly },
  'half-late': { share: 0.5, size: DRIFT, shape: afterTheCut },
  both: { share: 0.3, size: DRIFT, shape: evenly, shiftsTrial: true },
  'both-late': { share: 0.3, size: -4, shape: afterTheCut, shiftsTrial: true },
  'half-up': { share: 0.5, size: -DRIFT, shape: evenly },
  'all-up': { share: 1, size: -DRIFT, shape: evenly },
  'all-slight': { share: 1, size: DRIFT / 2, shape: evenly },
  few: { share: 0.2, size: DRIFT, shape: evenly },
  most: { share: 0.8, size: DRIFT, shape: evenly },
  'half-step': { share: 0.5, size: DRIFT, shape: asAStep },
  'all-late': { share: 1, size: DRIFT, shape: afterTheCut },
  'both-late-up': { share: 0.3, size: 4, shape: afterTheCut, shiftsTrial: true },
  'both-later': { share: 0.3, size: -4, shape: inTheLastThird, shiftsTrial: true },
  'both-late-few': { share: 0.1, size: -4, shape: afterTheCut, shiftsTrial: true },
  'both-late-most': { share: 0.7, size: DRIFT, shape: afterTheCut, shiftsTrial: true },
  // The same data as the last, but here the trial's patients fall too, so the external study is right.
  'late-in-both': { share: 1, size: DRIFT, shape: afterTheCut, shiftsTrial: true },
};

/** Every cohort's time is rescaled to put its target here, where the default plan's priors suit it. */
export const TARGET_YEAR = 5;
export const TRIAL_SIZE = 57;
/** The thresholds are the points below which these shares of the whole cohort lie at the target. */
export const THRESHOLD_SHARES = [0.1, 0.25, 0.5, 0.75, 0.9];
const HALF_WINDOW = 0.5;
const MOST_VISITS = 36;

export function readPatients({ file, from = 0, isLogged }) {
  const [header, ...lines] = readFileSync(sharedPath('public-data', file), 'utf8').trim().split(/\r?\n/);
  const columnsOf = (cells) => Object.fromEntries(header.split(',').map((name, k) => [name, cells[k]]));
  const rows = lines
    .map((line) => line.split(','))
    .map((cells) => [...cells.slice(0, 3).map(Number), cells])
    // A haematocrit of zero is a missing value; an acuity of zero is real.
    .filter(([, time, value]) => time >= from && (value > 0 || from === 0));
  return [...Map.groupBy(rows, ([subject]) => subject).values()].map((own) => {
    const visits = [...Map.groupBy(own, ([, time]) => time)].sort(([a], [b]) => a - b);
    const values = Float64Array.from(visits, ([, repeats]) => mean(repeats.map(([, , value]) => value)));
    return {
      times: Float64Array.from(visits, ([time]) => time),
      values: isLogged ? values.map(Math.log) : values,
      columns: columnsOf(own[0][3]),
    };
  });
}

function withHiddenValues(patient, target) {
  const hidden = valuesBetween([patient], target - HALF_WINDOW, target + HALF_WINDOW);
  const distances = [...patient.times].map((time) => Math.abs(time - target));
  return { ...patient, hidden, nearest: patient.values[distances.indexOf(Math.min(...distances))] };
}

/** The patients with three visits by the cut, and one within half a year of the target. */
export function readCohort(name, design = COHORTS[name]) {
  const patients = readPatients(design)
    .map((patient) => withHiddenValues(patient, design.target))
    .filter((patient) => patient.hidden.length > 0 && valuesBetween([patient], 0, design.cut).length >= 3);
  return {
    externalUntil: design.target + 0.25,
    ...design,
    name,
    patients,
    sd: standardDeviation(patients.map(({ hidden }) => mean(hidden))),
    unloggedSd: standardDeviation(patients.map(({ hidden }) => mean(hidden.map(Math.exp)))),
    thresholds: quantiles(
      patients.map(({ nearest }) => nearest),
      THRESHOLD_SHARES,
    ),
  };
}

function seenUntil({ times, values }, end, cohort, shiftAt = () => 0) {
  const seen = times.filter((time) => time <= end).length;
  const count = Math.min(seen, MOST_VISITS);
  const kept = Array.from({ length: count }, (_, k) => Math.round((k * (seen - 1)) / (count - 1)));
  return {
    times: Float64Array.from(kept, (i) => (times[i] * TARGET_YEAR) / cohort.target),
    values: Float64Array.from(kept, (i) => values[i] + shiftAt(times[i])),
  };
}

/**
 * A split has the same patients under every scenario and model. With `isInTrial`, the trial is drawn from the patients
 * whose columns pass it, and the external study from the others.
 */
export function splitOf(cohort, scenario, { split, seed, externalSize = 10, isInTrial, covariates = [] }) {
  const { share, size, shape, shiftsTrial } = SCENARIOS[scenario];
  const order = new RandomStream(seed, `${cohort.name}/${split}`).permutation(cohort.patients.length);
  const drawn = [...order].map((k) => cohort.patients[k]);
  const trial = drawn.filter(({ columns }) => !isInTrial || isInTrial(columns)).slice(0, TRIAL_SIZE);
  const others = isInTrial ? drawn.filter(({ columns }) => !isInTrial(columns)) : drawn.slice(TRIAL_SIZE);
  const baselineOf = ({ columns }) =>
    covariates.map((name) => (Number.isNaN(Number(columns[name])) ? columns[name] : Number(columns[name])));
  const seen = (patient, end, shiftAt) => ({
    ...seenUntil(patient, end, cohort, shiftAt),
    baseline: baselineOf(patient),
  });
  const drifting = Math.round(share * externalSize);
  const drift = (time) => size * cohort.sd * shape(time, cohort);
  const ofTrial = (k) => (shiftsTrial && k < Math.round(share * trial.length) ? drift : () => 0);
  const shifts = trial.map((_, k) => ofTrial(k)(cohort.target));
  return {
    data: {
      internal: trial.map((patient, k) => seen(patient, cohort.cut, ofTrial(k))),
      external: others
        .slice(0, externalSize)
        .map((patient, k) => seen(patient, cohort.externalUntil, k < drifting ? drift : undefined)),
    },
    hiddenVisits: trial.map((patient, k) => {
      const { times, values } = seenUntil(patient, cohort.externalUntil, cohort, ofTrial(k));
      const cut = (cohort.cut * TARGET_YEAR) / cohort.target;
      return [...times].flatMap((time, visit) => (time > cut ? { time, value: values[visit] } : []));
    }),
    // Each patient counts once, however often seen.
    truth: {
      mean: mean(trial.map(({ hidden }, k) => shifts[k] + mean(hidden))),
      unloggedMean: mean(trial.map(({ hidden }, k) => Math.exp(shifts[k]) * mean(hidden.map(Math.exp)))),
      sharesBelow: cohort.thresholds.map((threshold) =>
        mean(trial.map(({ nearest }, k) => Number(nearest + shifts[k] < threshold))),
      ),
    },
  };
}
