import { storedText } from '../messages/message.ts';
import type { Plan } from './plan.ts';
import type { RunResult } from './result.ts';
import type { SimulationResult } from './simulation/result.ts';

/** A stored result with all that today's results have, whichever release saved it. The stored one is not changed. */
export function upToDate(stored: RunResult, plan: Plan): RunResult {
  return {
    ...stored,
    model: { ...stored.model, name: plan.model },
    messages: stored.messages ?? stored.warnings.map(storedText),
  };
}

/** Early releases did not name the model that a design of the user's own was simulated from. It is the parent run's. */
export function withModelName({ design, ...stored }: SimulationResult, parentPlan: Plan): SimulationResult {
  return { ...stored, design: design && { ...design, model: { ...design.model, name: parentPlan.model } } };
}
