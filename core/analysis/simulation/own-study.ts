import type { RandomStream } from '../../math/random.ts';
import { estimateOf, mean } from '../../math/summary.ts';
import { scaleOf } from '../../model/scale.ts';
import type { Studies, StudyName, Trajectory } from '../../model/study.ts';
import type { Plan } from '../plan.ts';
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

/** One trial, with each study on its own scale. Which patients drift is drawn afresh, as their follow-up differs. */
export function ownTrial(
  design: OwnDesign,
  { onset, relevant, drift }: Scenario,
  random: RandomStream,
): Studies & { isDrifting: boolean[] } {
  const { scales, visits } = design;
  const world = truthOf(design).worldOf(0);
  const start = onset === 'late' ? design.lastInternalVisit : 0;
  const patient = (study: StudyName, times: number[], slope: number): Trajectory => {
    const errors = world.drawErrors(study, times, random);
    const fitted = errors.map(
      (error, i) => world.meanAt(study, times[i]) + slope * Math.max(0, times[i] - start) + error,
    );
    return { times: Float64Array.from(times), values: fitted.map(scaleOf(scales[study]).toOutcome) };
  };
  const isDrifting = Array.from(random.permutation(visits.external.length), (rank) => rank >= relevant);
  return {
    internal: visits.internal.map((times) => patient('internal', times, 0)),
    external: visits.external.map((times, k) =>
      patient('external', times, isDrifting[k] ? scaleOf(scales.internal).fittedChange(drift) : 0),
    ),
    isDrifting,
  };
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
