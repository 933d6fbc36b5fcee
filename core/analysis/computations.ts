import { analysisComputation } from './analysis-computation.ts';
import { CHECK_COMPUTATIONS } from './checks/computations.ts';
import type { Computation } from './computation.ts';
import { simulationComputation } from './simulation/run-study.ts';

export type { Arrays, Computed, RunInputs } from './computation.ts';

const COMPUTATIONS = { analysis: analysisComputation, simulation: simulationComputation, ...CHECK_COMPUTATIONS };

export type RunKind = keyof typeof COMPUTATIONS;

export function computationOf(kind: RunKind): Computation<unknown, unknown> {
  if (!Object.hasOwn(COMPUTATIONS, kind))
    throw new Error(`This release does not know runs of the kind "${kind}". Update BASE Workbench.`);
  return COMPUTATIONS[kind];
}
