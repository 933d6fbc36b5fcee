import { triangleIndex, triangleLength } from '../../math/cholesky.ts';
import { addMultiple } from '../../math/dot.ts';
import { LOG_TWO_PI } from '../../math/normal.ts';
import { sumOf } from '../../math/summary.ts';
import { STUDY_NAMES } from '../study.ts';
import { DEPARTURE_SIZE } from './basis.ts';
import type { Design } from './design.ts';
import { scatterOf, type LogScatter } from './scatter-prior.ts';
import { scheduled } from './scatter.ts';
import { whitenSummary } from './summaries.ts';
import { emptyWhitened, whiten, type Whitened } from './whiten.ts';

/** All that the likelihood needs of the data at one scatter: the cross-products of the whitened rows of the design. */
export interface CrossProducts {
  /** The length of a row of the design. Its last column is the value. */
  width: number;
  /** The column where the departure's basis starts. */
  departureFrom: number;
  /** Over all the data, as a lower triangle. */
  total: Float64Array;
  /** For each external patient, a block: the `DEPARTURE_SIZE` whole rows of the departure's columns. */
  blocks: Float64Array[];
  studyOf: Int32Array;
  /** For each external study, the block of all that it holds. */
  studyBlocks: Float64Array[];
  /** The log likelihood when every coefficient is 0. */
  logLikelihoodAtZero: number;
}

/** Some external patients: for each study, the sum of their blocks. */
export type Group = Float64Array[];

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
  const { studyOf, studySizes } = design;
  const { width } = design.internal;
  const departureFrom = design.basis.commonSize;
  const total = new Float64Array(triangleLength(width));
  const own = new Float64Array(total.length);
  const placesOfBlock = Int32Array.from({ length: DEPARTURE_SIZE * width }, (_, at) =>
    triangleIndex(departureFrom + Math.floor(at / width), at % width),
  );
  const allBlocks = new Float64Array(design.external.patients * placesOfBlock.length);
  const blocks = Array.from(studyOf, (_, k) =>
    allBlocks.subarray(k * placesOfBlock.length, (k + 1) * placesOfBlock.length),
  );
  const studyBlocks = studySizes.map(() => new Float64Array(placesOfBlock.length));
  let logDeterminant = 0;
  const addDeterminant = ({ logVariances }: Whitened, weight: number): void => {
    logDeterminant += weight * (sumOf(logVariances) + logVariances.length * LOG_TWO_PI);
  };
  const addSeries = (rows: Float64Array, visits: number, weight: number, block?: Float64Array): void => {
    sumProducts(rows, width, visits, own);
    addMultiple(total, own, weight);
    if (block) for (let at = 0; at < block.length; at++) block[at] = weight * own[placesOfBlock[at]];
  };

  for (const study of STUDY_NAMES) {
    const { schedule, patients, weight } = design[study];
    const whitened = emptyWhitened(design[study]);
    whiten(scheduled(schedule, scatterOf(logScatter, study)), design[study], whitened);
    addDeterminant(whitened, weight);
    for (let patient = 0; patient < patients; patient++) {
      const first = schedule.starts[patient];
      const block = study === 'external' ? blocks[patient] : undefined;
      addSeries(whitened.rows.subarray(first * width), schedule.starts[patient + 1] - first, weight, block);
      if (block) addMultiple(studyBlocks[studyOf[patient]], block, 1);
    }
  }
  for (const summary of design.summaries) {
    const whitened = whitenSummary(summary, scatterOf(logScatter, 'external'));
    addDeterminant(whitened, summary.weight);
    addSeries(whitened.rows, whitened.logVariances.length, summary.weight, studyBlocks[summary.study]);
  }
  const logLikelihoodAtZero = -(logDeterminant + total[total.length - 1]) / 2;
  return { width, departureFrom, total, blocks, studyOf, studyBlocks, logLikelihoodAtZero };
}

/** The patients whose flag is 1. */
export function groupOf({ blocks, studyOf, studyBlocks }: CrossProducts, flags: ArrayLike<number>): Group {
  const group = studyBlocks.map(({ length }) => new Float64Array(length));
  blocks.forEach((block, patient) => flags[patient] && addMultiple(group[studyOf[patient]], block, 1));
  return group;
}

/** It leaves holes for the other studies. */
export function groupOfOne({ blocks, studyOf }: CrossProducts, patient: number): Group {
  const group: Group = [];
  group[studyOf[patient]] = blocks[patient];
  return group;
}
