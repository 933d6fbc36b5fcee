// What the kernel needs in order to weigh, and draw from, listed sets of departing patients in one cell.
import { triangleLength } from '../../math/cholesky.ts';
import type { RandomStream } from '../../math/random.ts';
import { dot } from '../../math/vectors.ts';
import { DEPARTURE_SIZE } from './basis.ts';
import type { Group } from './cross-products.ts';
import { departureEvidence, type DepartureEvidence } from './evidence.ts';
import type { Cell, DrawSink } from './grid.ts';
import { drawSubsets } from './mixture.kernel.ts';
import type { NormalPrior } from './normal-integral.ts';
import { lossAt, type PatientEvidence } from './subset-weights.ts';

const TRIANGLE = triangleLength(DEPARTURE_SIZE);

/** Writes the information that two patients lose by departing together, as a lower triangle. */
function writeSharedLoss(
  { size }: Cell,
  a: DepartureEvidence,
  b: DepartureEvidence,
  into: Float64Array,
  from: number,
): void {
  for (let i = 0, at = from; i < DEPARTURE_SIZE; i++) {
    for (let j = 0; j <= i; j++, at++)
      into[at] =
        dot(a.overlap, b.overlap, size, i * size, j * size) + dot(a.overlap, b.overlap, size, j * size, i * size);
  }
}

/** Each group counts as one patient. */
export function evidenceOfGroups(cell: Cell, groups: readonly Group[]): PatientEvidence {
  const alone = groups.map((group) => departureEvidence(cell, group));
  const overlapLength = DEPARTURE_SIZE * cell.size;
  const overlaps = new Float64Array(groups.length * overlapLength);
  const patients = alone.length;
  const informations = new Float64Array(patients * TRIANGLE);
  const pulls = new Float64Array(patients * DEPARTURE_SIZE);
  const losses = new Float64Array(triangleLength(patients - 1) * TRIANGLE);
  for (let later = 0; later < patients; later++) {
    informations.set(alone[later].information, later * TRIANGLE);
    overlaps.set(alone[later].overlap.subarray(0, overlapLength), later * overlapLength);
    pulls.set(alone[later].pull, later * DEPARTURE_SIZE);
    for (let earlier = 0; earlier < later; earlier++)
      writeSharedLoss(cell, alone[earlier], alone[later], losses, lossAt(later, earlier, DEPARTURE_SIZE));
  }
  return { patients, size: DEPARTURE_SIZE, informations, pulls, overlaps, losses };
}

/** Who departs in a set: a flag for each patient, and a count for each study. */
export interface Departed {
  departs: Uint8Array;
  departing: number[];
}

/** Hands the sink `counts[mask]` draws for each set. */
export function drawListed(
  cell: Cell,
  evidence: PatientEvidence,
  prior: NormalPrior,
  counts: Int32Array,
  departedIn: (mask: number) => Departed,
  random: RandomStream,
  sink: DrawSink,
): void {
  const rows = random.lend((state) => drawSubsets(cell, evidence, prior, counts, state));
  const shared = new Float64Array(cell.size);
  const departure = new Float64Array(DEPARTURE_SIZE);
  const coefficients = { shared, departure };
  const { size } = cell;
  for (let mask = 0, at = 0, sets = counts.length; mask < sets; mask++) {
    if (counts[mask] === 0) continue;
    const { departs, departing } = departedIn(mask);
    for (let draw = counts[mask]; draw > 0; draw--) {
      for (let k = 0; k < size; k++) shared[k] = rows[at++];
      for (let k = 0; k < DEPARTURE_SIZE; k++) departure[k] = rows[at++];
      sink(coefficients, cell, departs, departing);
    }
  }
}
