import { commonPlanSchema, type CommonPlan } from '../../common-plan.ts';
import type { PlanChange } from '../definition.ts';

const PAPER_PRIOR = commonPlanSchema.parse({}).prior;
const SCALED_KEYS = ['levelVariance', 'slopeVariance', 'gammaShape', 'gammaRate'] as const;

/** The paper's supplement tries variances a tenth and ten times its own, with the gamma prior in step. So does this. */
function priorChanges({ prior }: CommonPlan): PlanChange[] {
  const isPapers = SCALED_KEYS.every((key) => prior[key] === PAPER_PRIOR[key]);
  const widened = (factor: number): CommonPlan['prior'] => {
    const tidy = (value: number): number => Number(value.toPrecision(12));
    return {
      ...prior,
      levelVariance: tidy(prior.levelVariance * factor),
      slopeVariance: tidy(prior.slopeVariance * factor),
      gammaShape: tidy(prior.gammaShape / factor),
      gammaRate: tidy(prior.gammaRate / factor),
    };
  };
  return [
    {
      factor: 'Priors',
      label: isPapers ? 'The paper’s informative prior' : 'Prior variances a tenth as large',
      changes: { prior: widened(0.1) },
    },
    {
      factor: 'Priors',
      label: isPapers ? 'The paper’s vague prior' : 'Prior variances ten times as large',
      changes: { prior: widened(10) },
    },
  ];
}

/** The paper's window is ten weeks of a six-year course. A much shorter course gets the same share. */
function windowChanges({ standardise, plateauYears }: CommonPlan): PlanChange[] {
  const week = standardise?.untilWeek;
  const usual = plateauYears < 2 ? Number(((10 * plateauYears) / 6).toPrecision(1)) : 10;
  return (week ? [week / 2, 2 * week] : [usual]).map((untilWeek) => ({
    factor: 'Standardising',
    label: `Standardised up to week ${untilWeek}`,
    changes: { standardise: { untilWeek } },
  }));
}

export function hermiteVariations(plan: CommonPlan): PlanChange[] {
  return [...priorChanges(plan), ...windowChanges(plan)];
}
