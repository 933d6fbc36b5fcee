import { listed } from '../../wording.ts';
import type { PlanChange } from '../models/definition.ts';
import { companionOf, modelNamed } from '../models/lookup.ts';
import { resolvePlan, type Plan } from '../plan.ts';
import type { CheckDefinition, Variation } from './definition.ts';

/** The order of the factors, among which a model's own come first. */
const LAST_FACTORS = ['Plateau time', 'Inclusion prior', 'Standardising', 'Model'];

function commonChanges({ model, prior }: Plan): PlanChange[] {
  const other = companionOf(model);
  return [
    ...[6, 7, 8, 9, 10].map((plateauYears) => ({
      factor: 'Plateau time',
      label: `Plateau at ${plateauYears} years`,
      changes: { plateauYears },
    })),
    ...[0.25, 0.5, 0.75].map((inclusion) => ({
      factor: 'Inclusion prior',
      label: `Prior inclusion ${inclusion}`,
      changes: { prior: { ...prior, inclusion } },
    })),
    { factor: 'Model', label: `The ${other} model`, changes: { model: other } },
  ];
}

/** Each changes one thing. Any that would repeat the plan is left out. */
export function variationsOf(plan: Plan): Variation[] {
  return [...modelNamed(plan.model).variations(plan), ...commonChanges(plan)]
    .sort((a, b) => LAST_FACTORS.indexOf(a.factor) - LAST_FACTORS.indexOf(b.factor))
    .map(({ factor, label, changes }) => ({ factor, label, plan: resolvePlan({ ...plan, ...changes }) }))
    .filter((variation) => JSON.stringify(variation.plan) !== JSON.stringify(resolvePlan(plan)));
}

export const sensitivity: CheckDefinition = {
  title: 'Sensitivity',
  purpose({ plan }) {
    const factors = new Set(variationsOf(plan).map(({ factor = '' }) => factor.toLowerCase()));
    return `Runs the analysis again with one assumption changed at a time: the ${listed([...factors])}.`;
  },
  fields: {},
  analyses: ({ plan }) => variationsOf(plan),
};
