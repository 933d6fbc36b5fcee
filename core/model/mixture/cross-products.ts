import { triangleIndex, triangleLength } from '../../math/cholesky.ts';
import { addMultiple } from '../../math/dot.ts';
import { LOG_TWO_PI } from '../../math/normal.ts';
import { sumOf } from '../../math/summary.ts';
import { STUDY_NAMES } from '../study.ts';
import { DEPARTURE_SIZE } from './basis.ts';
import type { Design } from './design.ts';
import { scatterOf, type LogScatter } from './scatter-prior.ts';
import { whiten } from './scatter.ts';

/** All that the likelihood needs of the data at one scatter: the cross-products of the whitened rows of the design. */
export interface CrossProducts {
  /** The length of a row of the design. Its last column is the value. */
  width: number;
  /** The column where the departure's basis starts. */
  departureFrom: number;
  /** Over all patients, as a lower triangle. */
  total: Float64Array;
  /** For each external patient, a block: the `DEPARTURE_SIZE` whole rows of the departure's columns. */
  blocks: Float64Array[];
  /** The log likelihood when every coefficient is 0. */
  logLikelihoodAtZero: number;
}

function sumProducts(rows: Float64Array, width: number, visits: number, into: Float64Array): void {
  into.fill(0);
  for (let row = 0; row < visits * width; row += width) {
    for (let i = 0, at = 0; i < width; at += ++i) {
      const entry = rows[row + i];
      // A bend is 0 until its stretch, and the trial has no departure.
      if (entry !== 0) for (let j = 0; j <= i; j++) into[at + j] += entry * rows[row + j];
    }
  }
}

export function crossProductsOf(design: Design, logScatter: LogScatter): CrossProducts {
  const { width } = design.internal;
  const departureFrom = design.basis.courseSize;
  const total = new Float64Array(triangleLength(width));
  const own = new Float64Array(total.length);
  const placesOfBlock = Int32Array.from({ length: DEPARTURE_SIZE * width }, (_, at) =>
    triangleIndex(departureFrom + Math.floor(at / width), at % width),
  );
  const allBlocks = new Float64Array(design.external.patients * placesOfBlock.length);
  const blocks: Float64Array[] = [];
  let logDeterminant = 0;
  for (const study of STUDY_NAMES) {
    const { schedule, rows, patients, weight } = design[study];
    const whitened = { rows: new Float64Array(rows.length), logVariances: new Float64Array(rows.length / width) };
    whiten(schedule, scatterOf(logScatter, study), design[study], whitened);
    logDeterminant += weight * (sumOf(whitened.logVariances) + whitened.logVariances.length * LOG_TWO_PI);
    for (let patient = 0; patient < patients; patient++) {
      const first = schedule.starts[patient];
      sumProducts(whitened.rows.subarray(first * width), width, schedule.starts[patient + 1] - first, own);
      addMultiple(total, own, weight);
      if (study === 'internal') continue;
      const block = allBlocks.subarray(patient * placesOfBlock.length, (patient + 1) * placesOfBlock.length);
      for (let at = 0; at < block.length; at++) block[at] = weight * own[placesOfBlock[at]];
      blocks.push(block);
    }
  }
  const sumOfSquares = total[total.length - 1];
  return { width, departureFrom, total, blocks, logLikelihoodAtZero: -(logDeterminant + sumOfSquares) / 2 };
}

/** The sum of the blocks of the patients who depart: those whose flag is 1. */
export function sumBlocks({ width, blocks }: CrossProducts, departs: ArrayLike<number>): Float64Array {
  const sum = new Float64Array(DEPARTURE_SIZE * width);
  blocks.forEach((block, patient) => departs[patient] && addMultiple(sum, block, 1));
  return sum;
}
