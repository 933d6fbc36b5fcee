import { resolvePlan, type Plan } from '../plan.ts';

/** One plan of the sensitivity set. Variations of one factor share a bar of the tornado chart. */
export interface Variation {
  factor: string;
  label: string;
  plan: Plan;
}

/** The paper's supplement gives its variance for levels and for slopes per week alike. */
function paperPrior(variance: number, gamma: number): Partial<Plan['prior']> {
  return { levelVariance: variance, slopeVariance: variance * 52 ** 2, gammaShape: gamma, gammaRate: gamma };
}

export function otherModel({ model }: Plan): Plan['model'] {
  return model === 'published' ? 'robust' : 'published';
}

/** Each changes one thing. Any that would repeat the plan is left out. */
export function variationsOf(plan: Plan): Variation[] {
  const vary = (factor: string, label: string, changes: Partial<Plan>): Variation => ({
    factor,
    label,
    plan: resolvePlan({ ...plan, ...changes }),
  });
  const withPrior = (changes: Partial<Plan['prior']>): Partial<Plan> => ({ prior: { ...plan.prior, ...changes } });
  const week = plan.standardise?.untilWeek;
  const other = otherModel(plan);
  return [
    vary('Priors', 'The paper’s informative prior', withPrior(paperPrior(10, 0.1))),
    vary('Priors', 'The paper’s vague prior', withPrior(paperPrior(1000, 0.001))),
    ...[6, 7, 8, 9, 10].map((plateauYears) =>
      vary('Plateau time', `Plateau at ${plateauYears} years`, { plateauYears }),
    ),
    ...[0.25, 0.5, 0.75].map((inclusion) =>
      vary('Inclusion prior', `Prior inclusion ${inclusion}`, withPrior({ inclusion })),
    ),
    ...(week ? [week / 2, 2 * week] : [10]).map((untilWeek) =>
      vary('Standardising', `Standardised up to week ${untilWeek}`, { standardise: { untilWeek } }),
    ),
    vary('Model', `The ${other} model`, { model: other }),
  ].filter((variation) => JSON.stringify(variation.plan) !== JSON.stringify(resolvePlan(plan)));
}
