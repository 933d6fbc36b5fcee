import { resolvePlan } from '../plan.ts';
import type { CheckDefinition } from './definition.ts';

export const crossCheck: CheckDefinition = {
  title: 'Engine cross-check',
  cost: 25,
  purpose: ({ plan }) =>
    plan.engine === 'exact'
      ? 'Computes the same analysis by the paper’s own chains, and sets the two engines side by side. This takes minutes.'
      : 'Computes the same analysis with the exact engine, and sets the two side by side.',
  fields: {},
  analyses: ({ plan }) => [
    { label: 'Engine cross-check', plan: resolvePlan({ ...plan, engine: plan.engine === 'exact' ? 'mcmc' : 'exact' }) },
  ],
};
