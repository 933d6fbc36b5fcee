import { ExactEngine } from '../../../model/hermite/exact/engine.ts';
import { buildModel, type Problem } from '../../problem.ts';

/** Makes a thing once for each problem. A worker so keeps its cached statistics for as long as it keeps the problem. */
export function oncePerProblem<Value>(make: (problem: Problem) => Value): (problem: Problem) => Value {
  const made = new WeakMap<Problem, Value>();
  return (problem) => {
    if (!made.has(problem)) made.set(problem, make(problem));
    return made.get(problem) as Value;
  };
}

export const engineFor = oncePerProblem(
  ({ model, studies, externalWeight }) => new ExactEngine({ ...buildModel(model), externalWeight }, studies),
);
