// Given the scatter, the priors and who departs, the model is linear and normal, so its coefficients integrate out.
// The shared ones are eliminated first, once for all subsets; what is left is as small as the departure's basis.
import {
  choleskyOfTriangle,
  diagonalIndex,
  solveLower,
  solveUpper,
  triangleIndex,
  triangleLength,
} from '../../math/cholesky.ts';
import { dot } from '../../math/dot.ts';
import { log } from '../../math/elementary.ts';
import type { RandomStream } from '../../math/random.ts';
import { DEPARTURE_SIZE } from './basis.ts';
import type { CrossProducts, Group } from './cross-products.ts';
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

/** The shared coefficients are the common ones, and then those that its prior allows each study. Studies share no data. */
export function fitShared(products: CrossProducts, prior: SharedPrior): SharedFit {
  const { total, width, departureFrom, studyBlocks, logLikelihoodAtZero } = products;
  const size = prior.sds.length;
  const posterior = emptyPosterior(size);
  // The posterior's own arrays hold the information and the pull, until the integral replaces them.
  const { factor: information, score: pull } = posterior;
  information.set(total.subarray(0, triangleLength(departureFrom)));
  for (let j = 0; j < departureFrom; j++) pull[j] = total[triangleIndex(width - 1, j)];
  let first = departureFrom;
  prior.studies.forEach(({ sds }, study) => {
    for (let i = 0; i < sds.length; i++) {
      const row = studyBlocks[study].subarray(i * width, (i + 1) * width);
      information.set(row.subarray(0, departureFrom), triangleIndex(first + i, 0));
      information.set(row.subarray(departureFrom, departureFrom + i + 1), triangleIndex(first + i, first));
      pull[first + i] = row[width - 1];
    }
    first += sds.length;
  });
  const logIntegral = integrate(information, pull, prior, posterior);
  return { ...posterior, products, prior, logEvidence: logLikelihoodAtZero + logIntegral };
}

/** What some patients say of the course that they would share, once the shared coefficients are integrated out. */
export interface DepartureEvidence {
  /** A row of the fit's size for each coefficient of the departure: how much of it the shared ones could stand in for. */
  overlap: Float64Array;
  information: Float64Array;
  pull: Float64Array;
}

/** The most shared coefficients that any prior has. */
function mostShared({ departureFrom, studyBlocks }: CrossProducts): number {
  return departureFrom + DEPARTURE_SIZE * studyBlocks.length;
}

export function emptyDepartureEvidence(products: CrossProducts): DepartureEvidence {
  return {
    overlap: new Float64Array(DEPARTURE_SIZE * mostShared(products)),
    information: new Float64Array(triangleLength(DEPARTURE_SIZE)),
    pull: new Float64Array(DEPARTURE_SIZE),
  };
}

/** Adds up a group's blocks into the first `rows` rows, with their columns in the order of the fit's coefficients. */
export function gatherGroup(fit: SharedFit, group: Group, rows: number, into: DepartureEvidence): void {
  const { products, prior, size } = fit;
  const { width, departureFrom } = products;
  const { overlap, information, pull } = into;
  overlap.fill(0, 0, rows * size);
  information.fill(0);
  pull.fill(0);
  for (let study = 0, first = departureFrom; study < group.length; study++) {
    const block = group[study] as Float64Array | undefined;
    const own = prior.studies[study].sds.length;
    for (let i = 0, at = 0; block && i < rows; i++) {
      const row = i * width;
      for (let j = 0; j < departureFrom; j++) overlap[i * size + j] += block[row + j];
      for (let j = 0; j < own; j++) overlap[i * size + first + j] = block[row + departureFrom + j];
      for (let j = 0; j <= i; j++, at++) information[at] += block[row + departureFrom + j];
      pull[i] += block[row + width - 1];
    }
    first += own;
  }
}

/** For the group that departs. Only the departure's first `rows` coefficients are filled in. */
export function departureEvidence(
  fit: SharedFit,
  group: Group,
  rows: number = DEPARTURE_SIZE,
  into: DepartureEvidence = emptyDepartureEvidence(fit.products),
): DepartureEvidence {
  const { factor, score, size } = fit;
  const { overlap, information, pull } = into;
  gatherGroup(fit, group, rows, into);
  for (let i = 0, at = 0; i < rows; i++) {
    const row = i * size;
    solveLower(factor, size, overlap, row);
    pull[i] -= dot(overlap, score, size, row);
    for (let j = 0; j <= i; j++, at++) information[at] -= dot(overlap, overlap, size, row, j * size);
  }
  return into;
}

/** One draw of every coefficient. */
export interface Coefficients {
  /** In the order of the fit's. */
  shared: Float64Array;
  /** Those that its prior leaves out are 0. */
  departure: Float64Array;
}

export function emptyCoefficients(products: CrossProducts): Coefficients {
  return { shared: new Float64Array(mostShared(products)), departure: new Float64Array(DEPARTURE_SIZE) };
}

/** For each study, what multiplies a row of the design, given numbers in the order of the fit's coefficients. */
export function byStudy({ products, prior }: SharedFit, shared: Float64Array): Float64Array[] {
  const { width, departureFrom } = products;
  let first = departureFrom;
  return prior.studies.map(({ sds }) => {
    const own = new Float64Array(width - 1);
    own.set(shared.subarray(0, departureFrom));
    own.set(shared.subarray(first, (first += sds.length)), departureFrom);
    return own;
  });
}

/** Draws the departure from its posterior, and then the shared coefficients given it. */
export function drawCoefficients(
  { size, score, factor }: SharedFit,
  { overlap }: DepartureEvidence,
  posterior: NormalPosterior,
  random: RandomStream,
  { shared, departure }: Coefficients,
): void {
  departure.fill(0);
  for (let i = 0; i < posterior.size; i++) departure[i] = posterior.score[i] + random.normal();
  solveUpper(posterior.factor, posterior.size, departure);
  for (let j = 0; j < size; j++) {
    let sum = score[j] + random.normal();
    for (let i = 0; i < posterior.size; i++) sum -= overlap[i * size + j] * departure[i];
    shared[j] = sum;
  }
  solveUpper(factor, size, shared);
}
