import { ExactEngine } from '../../../model/hermite/exact/engine.ts';
import { buildModel, type HermiteProblem } from './spec.ts';

/** Makes a thing once for each problem. A worker so keeps its cached statistics for as long as it keeps the problem. */
export function oncePerProblem<Value>(make: (problem: HermiteProblem) => Value): (problem: HermiteProblem) => Value {
  const made = new WeakMap<HermiteProblem, Value>();
  return (problem) => {
    if (!made.has(problem)) made.set(problem, make(problem));
    return made.get(problem) as Value;
  };
}

export const engineFor = oncePerProblem(
  ({ model, studies, externalWeight }) => new ExactEngine({ ...buildModel(model), externalWeight }, studies),
);
