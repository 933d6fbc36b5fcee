import { hasSay } from '../../analysis/models/lookup.ts';
import type { Plan } from '../../analysis/plan.ts';
import { isShare } from '../../analysis/simulation/measures.ts';
import type { SimulationCell } from '../../analysis/simulation/result.ts';
import { ofPlan, prose, type Prose } from '../prose.ts';
import type { Interval, ReportCell } from '../table.ts';

export const INTERVAL_NOTE =
  'In brackets is the 95% Monte Carlo interval: how far the figure could move with more replications.';

/** A metric with 1.96 standard errors either side, kept within what it can be. Undefined where the cell lacks it. */
export function intervalOf({ estimates }: SimulationCell, key: string): Interval | undefined {
  if (!(key in estimates)) return undefined;
  const { value, error } = estimates[key];
  const reach = 1.96 * (error ?? 0);
  const isProportion = isShare(key) || key.startsWith('selection.') || key.endsWith('Weight');
  return {
    estimate: value,
    lower: Math.max(key.endsWith('.bias') ? -Infinity : 0, value - reach),
    upper: Math.min(isProportion ? 1 : Infinity, value + reach),
  };
}

/** A single replication has no interval, and shows its bare value. */
export function cellOf(cell: SimulationCell, key: string): ReportCell {
  return cell.estimates[key]?.error === null ? cell.estimates[key].value : (intervalOf(cell, key) ?? null);
}

export function methodText({ model, engine, prior, seed }: Plan): Prose {
  const levels = hasSay(model, 'prior.levelVariance')
    ? ofPlan(`a level variance of ${prior.levelVariance.toLocaleString('en')} and `)
    : [];
  return prose`Each was analysed by the ${ofPlan(model)} model and the ${ofPlan(engine)} engine, with ${levels}an inclusion prior of ${ofPlan(prior.inclusion)}. The seed is ${ofPlan(seed)}.`;
}
