import { solveUpper, triangleLength } from '../../math/cholesky.ts';
import type { RandomNumbers } from '../../math/random-numbers.ts';
import { addMultiple } from '../../math/vectors.ts';
import { emptyPosterior, integrate, type NormalPosterior, type NormalPrior } from './normal-integral.ts';
import { lossAt, type PatientEvidence } from './subset-weights.ts';

/** One draw of every coefficient. */
export interface Coefficients {
  /** In the order of the fit's. */
  shared: Float64Array;
  /** Those that its prior leaves out are 0. */
  departure: Float64Array;
}

/** Draws the departure from its posterior, and then the shared coefficients given it. `DepartureEvidence` explains `overlap`. */
export function drawCoefficients(
  fit: NormalPosterior,
  overlap: Float64Array,
  posterior: NormalPosterior,
  random: RandomNumbers,
  into: Coefficients,
): void {
  const { size, score, factor } = fit;
  const { shared, departure } = into;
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

/**
 * `counts` says how many draws to make with each set of patients departing, by bit mask. Each draw is a row: the shared
 * coefficients, and then the departure's.
 */
export function drawForSubsets(
  fit: NormalPosterior,
  evidence: PatientEvidence,
  prior: NormalPrior,
  counts: Int32Array,
  random: RandomNumbers,
): Float64Array {
  const { patients, size } = evidence;
  const used = prior.sds.length;
  const information = new Float64Array(triangleLength(used));
  const pull = new Float64Array(used);
  const overlap = new Float64Array(used * fit.size);
  const posterior = emptyPosterior(used);
  const drawn: Coefficients = { shared: new Float64Array(fit.size), departure: new Float64Array(size) };
  let total: int = 0;
  for (const count of counts) total += count;
  const rows = new Float64Array(total * (fit.size + size));
  for (let mask = 0, at = 0; mask < counts.length; mask++) {
    if (counts[mask] === 0) continue;
    information.fill(0);
    pull.fill(0);
    overlap.fill(0);
    for (let patient = 0; patient < patients; patient++) {
      if (!((mask >> patient) & 1)) continue;
      addMultiple(information, evidence.informations, 1, patient * triangleLength(size));
      addMultiple(pull, evidence.pulls, 1, patient * size);
      addMultiple(overlap, evidence.overlaps, 1, patient * size * fit.size);
      for (let earlier = 0; earlier < patient; earlier++)
        if ((mask >> earlier) & 1) addMultiple(information, evidence.losses, -1, lossAt(patient, earlier, size));
    }
    integrate(information, pull, prior, posterior);
    for (let draw = 0; draw < counts[mask]; draw++) {
      drawCoefficients(fit, overlap, posterior, random, drawn);
      for (const value of drawn.shared) rows[at++] = value;
      for (const value of drawn.departure) rows[at++] = value;
    }
  }
  return rows;
}
