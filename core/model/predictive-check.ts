import type { RandomStream } from '../math/random.ts';
import { quantiles, standardDeviation, sumOf } from '../math/summary.ts';
import type { Posterior } from './posterior.ts';
import type { Scale } from './scale.ts';
import type { StudyName, Trajectory } from './study.ts';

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

/** The sums behind the features, for values that lie end to end. */
function sumsOf(
  values: Float64Array,
  visitCounts: Int32Array,
  periodOf: Int32Array,
): { ofPeriods: Float64Array; patientMeans: Float64Array; change: number } {
  const ofPeriods = new Float64Array(PERIODS);
  const patientMeans = new Float64Array(visitCounts.length);
  let change = 0;
  for (let patient = 0, at = 0; patient < patientMeans.length; patient++) {
    let sum = 0;
    for (const first = at, end = at + visitCounts[patient]; at < end; at++) {
      sum += values[at];
      ofPeriods[periodOf[at]] += values[at];
      if (at > first) change += Math.abs(values[at] - values[at - 1]);
    }
    patientMeans[patient] = sum / visitCounts[patient];
  }
  return { ofPeriods, patientMeans, change };
}

/** Simulates these patients again, at their own visit times, from posterior draws in shuffled order. */
export function predictiveCheck(
  posterior: Posterior,
  study: StudyName,
  patients: readonly Trajectory[],
  scale: Scale,
  random: RandomStream,
): PredictiveCheck {
  const times = Float64Array.from(patients.flatMap((patient) => [...patient.times]));
  const allTimes = times.toSorted();
  const total = times.length;
  const starts = [...new Set(Array.from({ length: PERIODS }, (_, k) => allTimes[Math.floor((k * total) / PERIODS)]))];
  const firstRanks = starts.map((start) => allTimes.indexOf(start));
  const counts = firstRanks.map((rank, period) => (firstRanks[period + 1] ?? total) - rank);
  const periodOf = Int32Array.from(times, (time) => starts.findLastIndex((start) => start <= time));
  const visitCounts = Int32Array.from(patients, (patient) => patient.times.length);
  const changes = total - patients.length;
  const featuresOf = (values: Float64Array): number[] => {
    const { ofPeriods, patientMeans, change } = sumsOf(values, visitCounts, periodOf);
    return [
      scale.width(patients.length > 1 ? standardDeviation(patientMeans) : 0),
      changes > 0 ? scale.width(change / changes) : 0,
      ...counts.map((count, period) => scale.toOutcome(ofPeriods[period] / count)),
    ];
  };

  const replicates = Array.from({ length: PREDICTIVE_REPLICATES }, (_, replicate) =>
    featuresOf(posterior.worldOf(replicate % posterior.count).simulate(study, patients, random)),
  );
  const measured = Float64Array.from(patients.flatMap(({ values }) => [...values]));
  const [patientSpread, visitChange, ...means] = featuresOf(measured).map((observed, feature) => {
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
