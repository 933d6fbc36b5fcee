// The exact posterior over every set of departing patients. A set is a bit mask: bit i says that patient i departs.
import { triangleLength } from '../../math/cholesky.ts';
import { dot } from '../../math/dot.ts';
import { normaliseLogWeights } from '../../math/log-sum.ts';
import type { RandomStream } from '../../math/random.ts';
import { allocateDraws } from '../../math/stratified.ts';
import { sumOf } from '../../math/summary.ts';
import { DEPARTURE_SIZE } from './basis.ts';
import { groupOf, groupOfOne, type Group } from './cross-products.ts';
import {
  departureEvidence,
  drawCoefficients,
  emptyCoefficients,
  emptyDepartureEvidence,
  emptyPosterior,
  integrate,
  type DepartureEvidence,
} from './evidence.ts';
import type { Cell, DrawSink, Grid } from './grid.ts';
import { logDeparturePrior } from './priors.ts';

const TRIANGLE = triangleLength(DEPARTURE_SIZE);

/** The information that two patients lose by departing together, as a lower triangle. */
function sharedLoss({ size }: Cell, a: DepartureEvidence, b: DepartureEvidence): Float64Array {
  const loss = new Float64Array(TRIANGLE);
  for (let i = 0, at = 0; i < DEPARTURE_SIZE; i++) {
    for (let j = 0; j <= i; j++, at++)
      loss[at] =
        dot(a.overlap, b.overlap, size, i * size, j * size) + dot(a.overlap, b.overlap, size, j * size, i * size);
  }
  return loss;
}

/**
 * The log weight of every set under every departure prior, in one cell. Sets grow a patient at a time, and each keeps
 * what every later patient would add to its information, so that a set costs little more than its own small integrals.
 */
export function logWeightsInCell(grid: Grid, cell: Cell): Float64Array {
  const { patients, departurePriors } = grid;
  const alone = cell.products.blocks.map((_, patient) => departureEvidence(cell, groupOfOne(cell.products, patient)));
  const losses = alone.map((later, k) => alone.slice(0, k).map((earlier) => sharedLoss(cell, earlier, later)));
  const bySize = Array.from({ length: patients + 1 }, (_, size) => ({
    logWeight: cell.logWeight + logDeparturePrior(grid.ratePrior, patients, size),
    information: new Float64Array(TRIANGLE),
    pull: new Float64Array(DEPARTURE_SIZE),
    additions: alone.map(({ information }) => information.slice()),
  }));
  const logWeights = new Float64Array(departurePriors.length << patients);
  const posterior = emptyPosterior(DEPARTURE_SIZE);
  const visit = (mask: number, size: number, firstFree: number): void => {
    const { logWeight, information, pull, additions } = bySize[size];
    for (let k = 0; k < departurePriors.length; k++)
      logWeights[(k << patients) + mask] = logWeight + integrate(information, pull, departurePriors[k], posterior);
    const next = bySize[size + 1];
    for (let added = firstFree; added < patients; added++) {
      combine(next.information, information, 1, additions[added]);
      combine(next.pull, pull, 1, alone[added].pull);
      for (let later = added + 1; later < patients; later++)
        combine(next.additions[later], additions[later], -1, losses[later][added]);
      visit(mask | (1 << added), size + 1, added + 1);
    }
  };
  visit(0, 0, 0);
  return logWeights;
}

function combine(into: Float64Array, a: Float64Array, sign: number, b: Float64Array): void {
  for (let at = 0; at < into.length; at++) into[at] = a[at] + sign * b[at];
}

/** The whole posterior. `weights` has the probability of each cell, departure prior and set, with the set changing fastest. */
export interface Enumeration {
  grid: Grid;
  cells: Cell[];
  weights: Float64Array;
}

export function enumerate(grid: Grid): Enumeration {
  const cells = grid.everyCell();
  const perCell = grid.departurePriors.length << grid.patients;
  const logWeights = new Float64Array(cells.length * perCell);
  cells.forEach((cell, k) => logWeights.set(logWeightsInCell(grid, cell), k * perCell));
  return { grid, cells, weights: normaliseLogWeights(logWeights) };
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
  { grid, cells, weights }: Enumeration,
  count: number,
  random: RandomStream,
  sink: DrawSink,
): void {
  const { patients, departurePriors } = grid;
  const counts = allocateDraws(weights, count, random);
  const departs = new Uint8Array(patients);
  const evidence = emptyDepartureEvidence(grid.nodes[0]);
  const posterior = emptyPosterior(DEPARTURE_SIZE);
  const coefficients = emptyCoefficients(grid.nodes[0]);
  for (let mask = 0; mask < 1 << patients; mask++) {
    for (let patient = 0; patient < patients; patient++) departs[patient] = (mask >> patient) & 1;
    const departing = grid.countByStudy(departs);
    const groups: Group[] = [];
    for (let part = 0; part < cells.length * departurePriors.length; part++) {
      const share = counts[(part << patients) + mask];
      if (share === 0) continue;
      const cell = cells[Math.floor(part / departurePriors.length)];
      const prior = departurePriors[part % departurePriors.length];
      groups[cell.node] ??= groupOf(cell.products, departs);
      departureEvidence(cell, groups[cell.node], prior.sds.length, evidence);
      integrate(evidence.information, evidence.pull, prior, posterior);
      for (let draw = 0; draw < share; draw++) {
        drawCoefficients(cell, evidence, posterior, random, coefficients);
        sink(coefficients, cell, departs, departing);
      }
    }
  }
}
