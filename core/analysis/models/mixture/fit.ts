import type { Work } from '../../../jobs/work.ts';
import { log2 } from '../../../math/elementary.ts';
import { priorRelevance, relevantSetPrior } from '../../../model/mixture/priors.ts';
import { selectionInformation, type SelectionInformation } from '../../../model/selection-information.ts';
import { membersOf, representativeSubset } from '../../../model/selection.ts';
import type { CommonPlan } from '../../common-plan.ts';
import type { Fit } from '../../fit.ts';
import { MOST_ENUMERATED } from '../../problem.ts';
import { subsetsSchema } from '../../sampler-settings.ts';
import { sampleAveraged, type Averaged } from './sample.ts';
import type { MixtureProblem } from './spec.ts';
import { enumerateTask, givenTask, pooledTask } from './tasks.ts';

async function enumerateAveraged(problem: MixtureProblem, count: number, work: Work): Promise<Averaged> {
  const [{ probabilities, studyDiffers, draws }] = await work.map(enumerateTask, problem, [count]);
  const subsets = Array.from(probabilities, (probability, mask) => ({ members: membersOf(mask), probability }));
  const inclusion = problem.studies.external.map(() => 0);
  for (const { members, probability } of subsets) for (const member of members) inclusion[member] += probability;
  const { length } = subsets;
  return {
    draws,
    inclusion: inclusion.map((probability) => Math.min(1, probability)),
    studiesDiffer: [studyDiffers],
    subsets: subsets.sort((a, b) => b.probability - a.probability),
    numericalError: {
      logEvidence: 0,
      inclusion: 0,
      subsets: length,
      refinedSubsets: length,
      checkedSubsets: 0,
      level: 0,
    },
  };
}

/** The patients' priors are not independent here, so their own divergences bound the whole only by their mean. */
function informationOf({ model }: MixtureProblem, selection: Omit<Averaged, 'draws'>): SelectionInformation {
  const { inclusion, subsets, subsetSampling } = selection;
  // A prior of 0 is that of a study that is sure to differ, and no data can move it.
  const information = selectionInformation(inclusion, Math.max(priorRelevance(model), Number.EPSILON));
  if (subsetSampling) return { ...information, bits: information.bitsPerPatient };
  const priors = Array.from({ length: inclusion.length + 1 }, (_, count) => relevantSetPrior(model, count));
  const bits = subsets
    .filter(({ probability }) => probability > 0)
    .reduce((sum, { members, probability }) => sum + probability * log2(probability / priors[members.length]), 0);
  return { ...information, bits: Math.max(0, bits), isLowerBound: false };
}

export async function fitMixture(problem: MixtureProblem, plan: CommonPlan, work: Work): Promise<Fit> {
  const settings = subsetsSchema.parse(plan.subsets ?? {});
  const isSampled = settings.method === 'sample' || problem.studies.external.length > MOST_ENUMERATED;
  const count = plan.draws;
  const [{ draws: averaged, ...selection }, [none], [pooled]] = await Promise.all([
    isSampled
      ? sampleAveraged(problem, settings, count, work.part(0, 0.85))
      : enumerateAveraged(problem, count, work.part(0, 0.85, 'Weighing every subset')),
    work.unreported().map(givenTask, problem, [{ members: [], count }]),
    work.unreported().map(pooledTask, problem, [count]),
  ]);
  const representative = representativeSubset(selection.inclusion);
  const [selected] =
    representative.length > 0
      ? await work
          .part(0.85, 1, 'Drawing from the posterior')
          .map(givenTask, problem, [{ members: representative, count }])
      : [none];
  return {
    ...selection,
    representative,
    priorInclusion: priorRelevance(problem.model),
    information: informationOf(problem, selection),
    draws: { selected, averaged, pooled, none },
  };
}
