import { analysisComputation } from './analysis-computation.ts';
import type { CheckName } from './checks/names.ts';
import { CHECKS } from './checks/table.ts';
import type { Computation } from './computation.ts';
import { simulationComputation } from './simulation/run-study.ts';

export type RunKind = 'analysis' | 'simulation' | CheckName;

export function computationOf(kind: RunKind): Computation<unknown, unknown> {
  const computations = { analysis: analysisComputation, simulation: simulationComputation, ...CHECKS };
  const found = Object.hasOwn(computations, kind) ? computations[kind] : undefined;
  if (found && 'compute' in found) return found;
  throw new Error(`This release does not know runs of the kind "${kind}". Update BASE Workbench.`);
}
