// Given the scatter, the priors and who departs, the model is linear and normal, so its coefficients integrate out.
// The shared ones are eliminated first, once for all subsets; what is left is as small as the departure's basis.
import { choleskyOfTriangle, diagonalIndex, solveLower, solveUpper, triangleLength } from '../../math/cholesky.ts';
import { dot } from '../../math/dot.ts';
import { log } from '../../math/elementary.ts';
import type { RandomStream } from '../../math/random.ts';
import { DEPARTURE_SIZE } from './basis.ts';
import type { CrossProducts } from './cross-products.ts';
import type { NormalPrior, SharedPrior } from './priors.ts';

/** The normal posterior of some coefficients: its precision is factor·factorᵀ, and its mean is factor⁻ᵀ·score. */
export interface NormalPosterior {
  size: number;
  factor: Float64Array;
  score: Float64Array;
}

export function emptyPosterior(size: number): NormalPosterior {
  return { size, factor: new Float64Array(triangleLength(size)), score: new Float64Array(size) };
}

/**
 * Integrates exp(pull·x − x·information·x / 2) over a prior for x, and returns the logarithm of that times the prior's
 * own probability. The posterior of x is left in `into`.
 */
export function integrate(
  information: Float64Array,
  pull: Float64Array,
  { sds, probability }: NormalPrior,
  into: NormalPosterior,
): number {
  const { factor, score } = into;
  const size = sds.length;
  into.size = size;
  for (let at = triangleLength(size) - 1; at >= 0; at--) factor[at] = information[at];
  for (let i = 0; i < size; i++) {
    factor[diagonalIndex(i)] += 1 / (sds[i] * sds[i]);
    score[i] = pull[i];
  }
  choleskyOfTriangle(factor, size, factor);
  solveLower(factor, size, score);
  let shrinkage = 1;
  for (let i = 0; i < size; i++) shrinkage *= factor[diagonalIndex(i)] * sds[i];
  return dot(score, score, size) / 2 + log(probability / shrinkage);
}

/** The fit of the shared coefficients as if nobody departed. */
export interface SharedFit extends NormalPosterior {
  products: CrossProducts;
  prior: SharedPrior;
  /** The log marginal likelihood with nobody departing, plus the log probability of the prior. */
  logEvidence: number;
}

export function fitShared(products: CrossProducts, prior: SharedPrior): SharedFit {
  const { total, width, logLikelihoodAtZero } = products;
  const posterior = emptyPosterior(prior.sds.length);
  const logIntegral = integrate(total, total.subarray(triangleLength(width - 1)), prior, posterior);
  return { ...posterior, products, prior, logEvidence: logLikelihoodAtZero + logIntegral };
}

/** What some patients say of the course that they would share, once the shared coefficients are integrated out. */
export interface DepartureEvidence {
  /** A row for each coefficient of the departure: how much of it the shared coefficients could stand in for. */
  overlap: Float64Array;
  information: Float64Array;
  pull: Float64Array;
}

export function emptyDepartureEvidence({ width }: CrossProducts): DepartureEvidence {
  return {
    overlap: new Float64Array(DEPARTURE_SIZE * width),
    information: new Float64Array(triangleLength(DEPARTURE_SIZE)),
    pull: new Float64Array(DEPARTURE_SIZE),
  };
}

/** `block` is the sum of the departing patients' blocks. Only the departure's first `rows` coefficients are filled in. */
export function departureEvidence(
  { products, factor, score, size }: SharedFit,
  block: Float64Array,
  rows: number = DEPARTURE_SIZE,
  into: DepartureEvidence = emptyDepartureEvidence(products),
): DepartureEvidence {
  const { width, departureFrom } = products;
  const { overlap, information, pull } = into;
  overlap.set(block);
  for (let i = 0, at = 0; i < rows; i++) {
    const row = i * width;
    solveLower(factor, size, overlap, row);
    pull[i] = block[row + width - 1] - dot(overlap, score, size, row);
    for (let j = 0; j <= i; j++, at++)
      information[at] = block[row + departureFrom + j] - dot(overlap, overlap, size, row, j * width);
  }
  return into;
}

/** One draw of every coefficient. Those that their prior leaves out are 0. */
export interface Coefficients {
  /** The trial's course, and then the study's departure. */
  shared: Float64Array;
  departure: Float64Array;
}

export function emptyCoefficients({ width }: Pick<CrossProducts, 'width'>): Coefficients {
  return { shared: new Float64Array(width - 1), departure: new Float64Array(DEPARTURE_SIZE) };
}

/** Draws the departure from its posterior, and then the shared coefficients given it. */
export function drawCoefficients(
  fit: SharedFit,
  { overlap }: DepartureEvidence,
  posterior: NormalPosterior,
  random: RandomStream,
  { shared, departure }: Coefficients,
): void {
  departure.fill(0);
  for (let i = 0; i < posterior.size; i++) departure[i] = posterior.score[i] + random.normal();
  solveUpper(posterior.factor, posterior.size, departure);
  shared.fill(0);
  for (let j = 0; j < fit.size; j++) {
    let sum = fit.score[j] + random.normal();
    for (let i = 0; i < posterior.size; i++) sum -= overlap[i * fit.products.width + j] * departure[i];
    shared[j] = sum;
  }
  solveUpper(fit.factor, fit.size, shared);
}
