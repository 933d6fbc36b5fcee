import type { RandomStream } from '../../math/random.ts';
import { estimateOf, mean, standardDeviation } from '../../math/summary.ts';
import { scaleOf } from '../../model/scale.ts';
import {
  patientsByStudy,
  type PublishedMeans,
  type StudyName,
  type Traits,
  type Trajectory,
} from '../../model/study.ts';
import type { Plan } from '../plan.ts';
import type { PatientData } from '../problem.ts';
import { byAnalysis } from '../result.ts';
import { fitTrial } from './fit-trial.ts';
import { covers, measuresOf, type Measures } from './measures.ts';
import { truthOf, type OwnDesign, type Scenario } from './own-design.ts';

/** The true mean at the year that is judged, on the outcome's scale. */
export function trueMeanOf(design: OwnDesign): number {
  const truth = truthOf(design);
  const centre = scaleOf(design.scales.internal).level(truth.worldOf(0).meanAt('internal', design.year));
  return truth.transform.meansOf(Float64Array.of(centre), () => truth.scatterAt(design.year))[0];
}

/** A larger published study is simulated at this size. Its means are by then far surer than the trial's. */
const MOST_PUBLISHED_PATIENTS = 2000;

/** Those who are still seen at each time are the first so many. */
function publishedFrom(
  patientOf: () => Trajectory,
  { times, counts, hasSd }: NonNullable<OwnDesign['summaries']>[number],
): PublishedMeans {
  const sizes = Float64Array.from(counts, (count) => Math.min(count, MOST_PUBLISHED_PATIENTS));
  const patients = Array.from({ length: Math.max(2, ...sizes) }, patientOf);
  const valuesAt = (visit: number, size: number): number[] =>
    patients.slice(0, size).map(({ values }) => values[visit]);
  return {
    times: Float64Array.from(times),
    counts: sizes,
    means: sizes.map((size, visit) => mean(valuesAt(visit, size))),
    sds: sizes.map((size, visit) => (hasSd[visit] ? standardDeviation(valuesAt(visit, Math.max(2, size))) : NaN)),
  };
}

/**
 * One trial, with each study on its own scale. Which patients drift is drawn afresh, as their follow-up differs. Published
 * studies come last in `isDrifting`.
 */
export function ownTrial(
  design: OwnDesign,
  { onset, relevant, drift }: Scenario,
  random: RandomStream,
): PatientData & { isDrifting: boolean[] } {
  const { scales, visits, traits, summaries = [] } = design;
  const world = truthOf(design).worldOf(0);
  const start = onset === 'late' ? design.lastInternalVisit : 0;
  const patient = (study: StudyName, times: number[], drifts: boolean, own: Traits = {}): Trajectory => {
    const slope = drifts ? scaleOf(scales.internal).fittedChange(drift) : 0;
    const like = { ...own, times: Float64Array.from(times) };
    const fitted = world.simulate(study, [like], random);
    const { toOutcome } = scaleOf(scales[study]);
    return { ...like, values: fitted.map((value, i) => toOutcome(value + slope * Math.max(0, times[i] - start))) };
  };
  const candidates = visits.external.length + summaries.length;
  const isDrifting = Array.from(random.permutation(candidates), (rank) => rank >= relevant);
  const internal = visits.internal.map((times, k) => patient('internal', times, false, traits?.internal[k]));
  const external = visits.external.map((times, k) => patient('external', times, isDrifting[k], traits?.external[k]));
  const published = design.summaries?.map((summary, k) => {
    const own = { externalStudy: patientsByStudy(external).length + k };
    const patientOf = (): Trajectory => patient('external', summary.times, isDrifting[external.length + k], own);
    return { name: `published ${k + 1}`, ...publishedFrom(patientOf, summary) };
  });
  return { internal, external, summaries: published, isDrifting };
}

export async function replicateOwn(
  design: OwnDesign,
  scenario: Scenario,
  plan: Plan,
  random: RandomStream,
): Promise<Measures> {
  const { isDrifting, ...trial } = ownTrial(design, scenario, random);
  const { analyses, inclusion } = await fitTrial(trial, plan, random);
  const truth = trueMeanOf(design);
  const inclusionOf = (drifts: boolean): number | undefined =>
    isDrifting.includes(drifts) ? mean(inclusion.filter((_, k) => isDrifting[k] === drifts)) : undefined;
  return measuresOf({
    ...byAnalysis((name) => {
      const summary = analyses[name].trendAt(design.year);
      const miss = estimateOf(summary) - truth;
      return {
        bias: miss,
        rootMeanSquareError: miss,
        coverage: covers(summary, truth),
        width: summary.upper - summary.lower,
      };
    }),
    selection: { relevantInclusion: inclusionOf(false), driftingInclusion: inclusionOf(true) },
  });
}
