import type { Work } from '../../../jobs/work.ts';
import { hypot } from '../../../math/elementary.ts';
import { estimateOf, mean, standardDeviation } from '../../../math/summary.ts';
import { message, type Message } from '../../../messages/message.ts';
import { scaleOf } from '../../../model/scale.ts';
import { followUp, STUDY_NAMES, valuesBetween } from '../../../model/study.ts';
import { transformOf } from '../../../model/transforms.ts';
import type { CommonPlan } from '../../common-plan.ts';
import type { Fit } from '../../fit.ts';
import {
  nobodySelected,
  uninformativeSelection,
  unreachedYears,
  unsettledSubsets,
  warningsFrom,
  type Findings,
} from '../../warnings.ts';
import type { Review } from '../definition.ts';
import { departuresOf } from './departures.ts';
import type { MixtureProblem } from './spec.ts';

/** Studies are at other levels when one's mean is this many times the other's, and clearly so. */
const OTHER_LEVEL = 1.5;
const CLEAR_GAP = 2;
/** In a large real study a few odd patients stay in doubt long after the trend has settled. The report lists them. */
const SETTLED_SHARE = 0.95;

/** The model adds the external study's level. A dose or an assay multiplies it, and the course with it. */
export function levelsDiffer({ studies, scales }: MixtureProblem, plan: CommonPlan): Message[] {
  if (transformOf(plan).isRatio) return [];
  const shared = Math.min(followUp(studies.internal), followUp(studies.external));
  const [internal, external] = STUDY_NAMES.map((study) => {
    const averages = studies[study]
      .map((patient) => valuesBetween([patient], -Infinity, shared))
      .filter((values) => values.length > 0)
      .map((values) => scaleOf(scales[study]).toOutcome(mean(values)));
    const error = (standardDeviation(averages) || 0) / Math.sqrt(averages.length);
    // An outcome that goes below zero, such as a change from baseline, has no level to multiply.
    return { level: averages.every((average) => average >= 0) ? mean(averages) : NaN, error };
  });
  const ratio = Math.max(internal.level / external.level, external.level / internal.level);
  const isClear = Math.abs(internal.level - external.level) > CLEAR_GAP * hypot(internal.error, external.error);
  return ratio > OTHER_LEVEL && isClear
    ? [message('study-level-differs', { internal: internal.level, external: external.level })]
    : [];
}

function differingStudy({ fit: { studiesDiffer = [] } }: Findings): Message | undefined {
  const [probability] = studiesDiffer;
  return probability > 0.5 ? message('study-differs', { probability }) : undefined;
}

function twoAnswers({ plan, result: { departures } }: Findings): Message | undefined {
  if (!departures?.modes) return undefined;
  const { year, lower, upper } = departures.modes;
  const modes = [lower, upper].map(({ estimate, probability }) => ({ near: estimateOf(estimate), probability }));
  return message('two-modes', { year, unit: plan.timeUnit, modes });
}

export async function reviewMixture(problem: MixtureProblem, plan: CommonPlan, fit: Fit, work: Work): Promise<Review> {
  // The workers get their summaries first, so that they are busy while this runs.
  await work.pause(0);
  // Where the study differs, that says why nobody is selected.
  const ofSelection = (findings: Findings): Message | undefined =>
    differingStudy(findings) ?? nobodySelected(findings) ?? uninformativeSelection(findings);
  const ofChains = (findings: Findings): Message | undefined => unsettledSubsets(findings, SETTLED_SHARE);
  const warners = [ofSelection, twoAnswers, unreachedYears, ofChains];
  return {
    extras: { departures: departuresOf(problem, fit.draws.averaged) },
    warnings: (result) => warningsFrom(warners, { plan, problem, fit, result }),
  };
}
