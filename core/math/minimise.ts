export interface Minimum {
  point: number[];
  value: number;
}

export interface MinimiseOptions {
  /** The size of the first simplex, along every axis. */
  step?: number;
  /** The search ends when the simplex's values are this close. */
  tolerance?: number;
}

const MOST_STEPS_PER_AXIS = 400;
const MOST_RESTARTS = 5;

/** One search: the worst corner is reflected, pushed further or pulled in; failing all three, the simplex shrinks. */
function runSimplex(evaluate: (point: number[]) => Minimum, start: Minimum, step: number, tolerance: number): Minimum {
  const size = start.point.length;
  let simplex = [start, ...start.point.map((x, axis) => evaluate(start.point.with(axis, x + step)))];
  for (let steps = 0; ; steps++) {
    simplex.sort((a, b) => a.value - b.value || 0);
    const best = simplex[0];
    const worst = simplex[size];
    if (!(worst.value - best.value > tolerance) || steps === MOST_STEPS_PER_AXIS * size) return best;
    const centre = best.point.map(
      (_, j) => simplex.slice(0, size).reduce((sum, { point }) => sum + point[j], 0) / size,
    );
    const awayFromWorst = (factor: number): Minimum =>
      evaluate(centre.map((x, j) => x + factor * (x - worst.point[j])));
    const reflected = awayFromWorst(1);
    if (reflected.value < simplex[size - 1].value) {
      const expanded = reflected.value < best.value ? awayFromWorst(2) : reflected;
      simplex[size] = expanded.value < reflected.value ? expanded : reflected;
      continue;
    }
    const contracted = awayFromWorst(reflected.value < worst.value ? 0.5 : -0.5);
    if (contracted.value < Math.min(reflected.value, worst.value)) simplex[size] = contracted;
    else
      simplex = [best, ...simplex.slice(1).map(({ point }) => evaluate(point.map((x, j) => (x + best.point[j]) / 2)))];
  }
}

/**
 * A local minimum by the simplex of Nelder and Mead (1965). A simplex can collapse short of one, so the search starts
 * afresh from its answer until that gains nothing. NaN counts as infinitely high.
 */
export function minimise(
  objective: (point: number[]) => number,
  start: readonly number[],
  { step = 0.5, tolerance = 1e-8 }: MinimiseOptions = {},
): Minimum {
  const evaluate = (point: number[]): Minimum => {
    const value = objective(point);
    return { point, value: Number.isNaN(value) ? Infinity : value };
  };
  let best = runSimplex(evaluate, evaluate([...start]), step, tolerance);
  for (let restart = 0; restart < MOST_RESTARTS; restart++) {
    const before = best.value;
    best = runSimplex(evaluate, best, step / 10, tolerance);
    if (!(before - best.value > 10 * tolerance)) break;
  }
  return best;
}
