import type { RandomStream } from '../math/random.ts';
import { mean, quantiles, standardDeviation, sumOf } from '../math/summary.ts';
import type { Posterior } from './posterior.ts';
import type { Scale } from './scale.ts';
import { countObservations, type StudyName, type Trajectory } from './study.ts';

/** A feature of the data, beside its median and 95% range in data simulated from the fitted model. */
export interface PredictedFeature {
  observed: number;
  lower: number;
  median: number;
  upper: number;
}

export interface PredictiveCheck {
  /** The mean outcome in stretches of time that hold about equally many visits. On the log scale it is the geometric mean. */
  periods: (PredictedFeature & { from: number; to: number; observations: number })[];
  /** The standard deviation of the patients' own averages. A lasting patient effect raises it. */
  patientSpread: PredictedFeature;
  /** The mean absolute change between a patient's successive visits. Assay noise raises it. */
  visitChange: PredictedFeature;
}

export function isInside({ observed, lower, upper }: PredictedFeature): boolean {
  return observed >= lower && observed <= upper;
}

/** A model that fits leaves one feature in twenty outside. Neighbouring periods miss together, so the bar is well above that. */
const POOR = { share: 0.4, least: 3 };

/** The fit is poor if it is for either study, since a few external patients allow wide ranges that hide much. */
export function tallyFit(checks: Partial<Record<StudyName, PredictiveCheck>>): {
  features: number;
  outside: number;
  isPoor: boolean;
} {
  const tallies = Object.values(checks).flatMap((check) => {
    if (!check) return [];
    const features = [...check.periods, check.patientSpread, check.visitChange];
    return [{ features: features.length, outside: features.filter((feature) => !isInside(feature)).length }];
  });
  return {
    features: sumOf(tallies.map(({ features }) => features)),
    outside: sumOf(tallies.map(({ outside }) => outside)),
    isPoor: tallies.some(({ features, outside }) => outside >= Math.max(POOR.least, POOR.share * features)),
  };
}

export const PREDICTIVE_REPLICATES = 200;
const PERIODS = 8;

function featuresOf(
  values: readonly Float64Array[],
  periodOf: readonly Int32Array[],
  counts: readonly number[],
  scale: Scale,
): number[] {
  const sums = counts.map(() => 0);
  let change = 0;
  let changes = 0;
  values.forEach((series, patient) => {
    for (let i = 0; i < series.length; i++) sums[periodOf[patient][i]] += series[i];
    for (let i = 1; i < series.length; i++, changes++) change += Math.abs(series[i] - series[i - 1]);
  });
  const spread = values.length > 1 ? standardDeviation(values.map(mean)) : 0;
  const means = sums.map((sum, period) => scale.toOutcome(sum / counts[period]));
  return [scale.width(spread), changes > 0 ? scale.width(change / changes) : 0, ...means];
}

/** Simulates these patients again, at their own visit times, from posterior draws in shuffled order. */
export function predictiveCheck(
  posterior: Posterior,
  study: StudyName,
  patients: readonly Trajectory[],
  scale: Scale,
  random: RandomStream,
): PredictiveCheck {
  const allTimes = Float64Array.from(patients.flatMap(({ times }) => [...times])).sort();
  const total = countObservations(patients);
  const starts = [...new Set(Array.from({ length: PERIODS }, (_, k) => allTimes[Math.floor((k * total) / PERIODS)]))];
  const firstRanks = starts.map((start) => allTimes.indexOf(start));
  const counts = firstRanks.map((rank, period) => (firstRanks[period + 1] ?? total) - rank);
  const periodOf = patients.map(({ times }) =>
    Int32Array.from(times, (time) => starts.findLastIndex((start) => start <= time)),
  );

  const replicates = Array.from({ length: PREDICTIVE_REPLICATES }, (_, replicate) => {
    const world = posterior.worldOf(replicate % posterior.count);
    const simulated = patients.map((patient) => {
      const { times } = patient;
      const values = world.drawErrors(study, times, random);
      for (let i = 0; i < times.length; i++) values[i] += world.meanAt(study, times[i], patient);
      return values;
    });
    return featuresOf(simulated, periodOf, counts, scale);
  });

  const [patientSpread, visitChange, ...means] = featuresOf(
    patients.map(({ values }) => values),
    periodOf,
    counts,
    scale,
  ).map((observed, feature) => {
    const [lower, median, upper] = quantiles(
      replicates.map((features) => features[feature]),
      [0.025, 0.5, 0.975],
    );
    return { observed, lower, median, upper };
  });
  const periods = means.map((feature, k) => ({
    from: starts[k],
    to: allTimes[firstRanks[k] + counts[k] - 1],
    observations: counts[k],
    ...feature,
  }));
  return { periods, patientSpread, visitChange };
}
