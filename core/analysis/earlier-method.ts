import type { CommonPlan } from './common-plan.ts';

/** Whether this release came before the trial's own patients were allowed to depart, and predictions were bounded. */
export function hasEarlierMethod(version: string): boolean {
  const [major, minor] = version.split('.').map(Number);
  return major === 0 && minor <= 13;
}

/** A stored plan that says how its release computed. Its replay, and any check on its run, then compute alike. */
export function asComputedBy<Stored extends CommonPlan>(version: string, plan: Stored): Stored {
  return hasEarlierMethod(version) ? { ...plan, method: '0.13' } : plan;
}
