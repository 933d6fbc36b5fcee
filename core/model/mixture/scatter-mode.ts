// The most probable scatter, given draws of the residuals: Fisher scoring on the errors of prediction.
import {
  choleskyOfTriangle,
  diagonalIndex,
  solveWithCholesky,
  triangleIndex,
  triangleLength,
} from '../../math/cholesky.ts';
import { dot } from '../../math/dot.ts';
import { exp, square } from '../../math/elementary.ts';
import { sumOf } from '../../math/summary.ts';
import { STUDY_NAMES, type StudyName } from '../study.ts';
import type { Design } from './design.ts';
import {
  logScatterPrior,
  PRIOR_LOG_SCATTER,
  SCATTER_PARTS,
  SCATTER_PRIORS,
  scatterOf,
  TERMS_OF_PARTS,
  type LogScatter,
} from './scatter-prior.ts';
import { scheduled, type ScheduledScatter } from './scatter.ts';
import { emptyWhitened, whiten, type VisitTable, type Whitened } from './whiten.ts';

/** For each study, a column of residuals for each draw of the coefficients and of who departs. */
export type Residuals = Record<StudyName, VisitTable>;

/** A normal approximation to the posterior of the `LogScatter`. */
export interface ScatterFit {
  mode: LogScatter;
  /** The Cholesky factor of its precision. */
  factor: Float64Array;
}

const SIZE = SCATTER_PRIORS.length;
/** Of a logarithm, for derivatives by differences. */
const NUDGE = 1e-4;
const LONGEST_STEP = 2;
const MOST_STEPS = 25;
const MOST_HALVINGS = 6;
/** The search ends when a step promises to raise the log posterior by less. */
const SETTLED = 0.05;
/** Data with no noise would send the variances to 0, and the cross-products beyond what doubles can hold. */
const LOWEST_LOG = -16;

class ScatterSearch {
  private readonly design: Design;
  private readonly residuals: Residuals;
  private readonly whitened: Record<StudyName, Whitened>;
  private readonly scatters: Partial<Record<StudyName, ScheduledScatter>> = {};
  private readonly slopes: Record<StudyName, Whitened[]>;

  constructor(design: Design, residuals: Residuals) {
    this.design = design;
    this.residuals = residuals;
    this.whitened = { internal: emptyWhitened(residuals.internal), external: emptyWhitened(residuals.external) };
    this.slopes = {
      internal: SCATTER_PARTS.map(() => emptyWhitened(residuals.internal)),
      external: SCATTER_PARTS.map(() => emptyWhitened(residuals.external)),
    };
  }

  /** Averaged over the columns, and up to a constant. */
  logPosterior(point: LogScatter): number {
    let sum = logScatterPrior(point);
    for (const study of STUDY_NAMES) {
      const { schedule, weight } = this.design[study];
      const { rows, logVariances } = this.whitened[study];
      this.scatters[study] = scheduled(schedule, scatterOf(point, study));
      whiten(this.scatters[study], this.residuals[study], this.whitened[study]);
      sum -= (weight * (sumOf(logVariances) + dot(rows, rows, rows.length) / this.residuals[study].width)) / 2;
    }
    return sum;
  }

  /** The gradient and Fisher's information, at the point that `logPosterior` last saw. */
  derivatives(point: LogScatter): { gradient: Float64Array; information: Float64Array } {
    const gradient = point.map((value, k) => (PRIOR_LOG_SCATTER[k] - value) / square(SCATTER_PRIORS[k].logSd));
    const information = new Float64Array(triangleLength(SIZE));
    SCATTER_PRIORS.forEach(({ logSd }, k) => (information[diagonalIndex(k)] = 1 / square(logSd)));
    for (const study of STUDY_NAMES) {
      const { weight } = this.design[study];
      const { width } = this.residuals[study];
      const { rows, logVariances } = this.whitened[study];
      const slopes = this.slopesOf(study, point);
      const terms = TERMS_OF_PARTS[study];
      slopes.forEach((a, part) => {
        const slope = -sumOf(a.logVariances) / 2 - dot(rows, a.rows, rows.length) / width;
        for (const i of terms[part]) gradient[i] += weight * slope;
        slopes.slice(0, part + 1).forEach((b, other) => {
          const product =
            dot(a.rows, b.rows, rows.length) / width + dot(a.logVariances, b.logVariances, logVariances.length) / 4;
          for (const i of terms[part]) {
            for (const j of terms[other]) {
              // Two parts that share a ratio reach its diagonal entry from both sides.
              const times = part === other ? Number(i >= j) : 1 + Number(i === j);
              information[triangleIndex(i, j)] += times * weight * product;
            }
          }
        });
      });
    }
    return { gradient, information };
  }

  /** How the whitened residuals change with the logarithm of each part of a study's scatter. */
  private slopesOf(study: StudyName, point: LogScatter): Whitened[] {
    const scatter = scatterOf(point, study);
    return this.slopes[study].map((slope, k) => {
      const part = SCATTER_PARTS[k];
      const nudged = { ...scatter, [part]: scatter[part] * exp(NUDGE) };
      whiten(scheduled(this.design[study].schedule, nudged, this.scatters[study]), this.residuals[study], slope);
      toSlope(slope.rows, this.whitened[study].rows);
      toSlope(slope.logVariances, this.whitened[study].logVariances);
      return slope;
    });
  }
}

function toSlope(nudged: Float64Array, before: Float64Array): void {
  for (let at = 0; at < nudged.length; at++) nudged[at] = (nudged[at] - before[at]) / NUDGE;
}

/** Climbs from `start`, and says how far the log posterior rose. */
export function scatterMode(design: Design, residuals: Residuals, start: LogScatter): ScatterFit & { rise: number } {
  const search = new ScatterSearch(design, residuals);
  const first = search.logPosterior(start);
  let mode = start;
  let height = first;
  for (let steps = 1; ; steps++) {
    const { gradient, information } = search.derivatives(mode);
    const factor = choleskyOfTriangle(information, SIZE);
    const step = solveWithCholesky(factor, gradient);
    const from = { mode, height };
    let length = Math.min(1, LONGEST_STEP / Math.max(...step.map(Math.abs)));
    for (let halvings = 0; halvings <= MOST_HALVINGS && height === from.height; halvings++, length /= 2) {
      const next = from.mode.map((value, k) => Math.max(LOWEST_LOG, value + length * step[k]));
      const nextHeight = search.logPosterior(next);
      if (nextHeight > height) {
        mode = next;
        height = nextHeight;
      }
    }
    if (height - from.height < SETTLED || steps === MOST_STEPS) return { mode, factor, rise: height - first };
  }
}
