// The exact posterior over every set of departing patients. A set is a bit mask: bit i says that patient i departs.
import { normaliseLogWeights } from '../../math/log-sum.ts';
import type { RandomStream } from '../../math/random.ts';
import { allocateDraws } from '../../math/stratified.ts';
import { sumOf } from '../../math/summary.ts';
import { groupOfOne } from './cross-products.ts';
import type { Cell, DrawSink, Grid } from './grid.ts';
import { drawListed, evidenceOfGroups, type Departed } from './listed-subsets.ts';
import { logWeightsOfSubsets } from './mixture.kernel.ts';
import { logDeparturePrior } from './priors.ts';
import type { PatientEvidence } from './subset-weights.ts';

function patientEvidenceIn(cell: Cell): PatientEvidence {
  const { products } = cell;
  return evidenceOfGroups(
    cell,
    products.blocks.map((_, patient) => groupOfOne(products, patient)),
  );
}

/** The log weight of every set under every departure prior, in one cell. */
export function logWeightsInCell(grid: Grid, cell: Cell, evidence = patientEvidenceIn(cell)): Float64Array {
  const { patients, departurePriors, ratePrior } = grid;
  const bySize = new Float64Array(patients + 1).map(
    (_, size) => cell.logWeight + logDeparturePrior(ratePrior, patients, size),
  );
  const logWeights = new Float64Array(departurePriors.length << patients);
  departurePriors.forEach((prior, k) => logWeights.set(logWeightsOfSubsets(evidence, prior, bySize), k << patients));
  return logWeights;
}

/** The whole posterior. `weights` has the probability of each cell, departure prior and set, with the set changing fastest. */
export interface Enumeration {
  grid: Grid;
  cells: Cell[];
  /** For each cell. */
  evidence: PatientEvidence[];
  weights: Float64Array;
}

export function enumerate(grid: Grid): Enumeration {
  const cells = grid.everyCell();
  const perCell = grid.departurePriors.length << grid.patients;
  const logWeights = new Float64Array(cells.length * perCell);
  const evidence = cells.map(patientEvidenceIn);
  cells.forEach((cell, k) => logWeights.set(logWeightsInCell(grid, cell, evidence[k]), k * perCell));
  return { grid, cells, evidence, weights: normaliseLogWeights(logWeights) };
}

/** Who is relevant, by the exact posterior. */
export interface ExactRelevance {
  /** The probability that exactly these patients are relevant, by bit mask. Nobody is whose study differs. */
  probabilities: Float64Array;
  studiesDiffer: number[];
}

export function exactRelevance({ grid, cells, weights }: Enumeration): ExactRelevance {
  const sets = 1 << grid.patients;
  const probabilities = new Float64Array(sets);
  const studiesDiffer = grid.forms.map(() => 0);
  for (let part = 0; part * sets < weights.length; part++) {
    const own = weights.subarray(part * sets, (part + 1) * sets);
    const { studies } = cells[Math.floor(part / grid.departurePriors.length)].prior;
    const eligible = grid.design.studyOf.reduce((mask, study, k) => mask | (Number(!studies[study].differs) << k), 0);
    for (let mask = 0; mask < sets; mask++) probabilities[eligible & ~mask] += own[mask];
    const weight = sumOf(own);
    studies.forEach(({ differs }, study) => differs && (studiesDiffer[study] += weight));
  }
  return { probabilities, studiesDiffer: studiesDiffer.map((probability) => Math.min(1, probability)) };
}

/** Independent draws from the whole posterior. */
export function drawEnumerated(
  { grid, cells, evidence, weights }: Enumeration,
  count: number,
  random: RandomStream,
  sink: DrawSink,
): void {
  const { patients, departurePriors } = grid;
  const counts = allocateDraws(weights, count, random);
  const departed = new Map<number, Departed>();
  const departedIn = (mask: number): Departed => {
    const known = departed.get(mask);
    if (known) return known;
    const departs = new Uint8Array(patients).map((_, patient) => (mask >> patient) & 1);
    const own = { departs, departing: grid.countByStudy(departs) };
    departed.set(mask, own);
    return own;
  };
  cells.forEach((cell, c) =>
    departurePriors.forEach((prior, p) => {
      const part = c * departurePriors.length + p;
      const own = counts.subarray(part << patients, (part + 1) << patients);
      drawListed(cell, evidence[c], prior, own, departedIn, random, sink);
    }),
  );
}
