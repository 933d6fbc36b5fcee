import { log } from '../../math/elementary.ts';
import type { ScheduledScatter } from './scatter.ts';

/** A row of `width` numbers for each visit. */
export interface VisitTable {
  width: number;
  rows: Float64Array;
}

/** A table in which each row has been replaced by its error of prediction from the patient's earlier rows, in SDs. */
export interface Whitened {
  rows: Float64Array;
  /** Of each prediction. Their sum is the log determinant of the covariance. */
  logVariances: Float64Array;
}

export function emptyWhitened({ width, rows }: VisitTable): Whitened {
  return { rows: new Float64Array(rows.length), logVariances: new Float64Array(rows.length / width) };
}

/**
 * Multiplies each patient's rows by the inverse Cholesky factor of their covariance, in one pass of a Kalman filter.
 * Its four states are the level (l), the growth (g), and the slow (s) and fast (f) wanders; `lg` is the covariance of
 * the first two given the visits so far, and so on.
 */
export function whiten(scatter: ScheduledScatter, { width, rows }: VisitTable, into: Whitened): void {
  const { starts, slow, fast, noise } = scatter;
  const whitened = into.rows;
  const states = new Float64Array(4 * width);
  for (let patient = 0; patient + 1 < starts.length; patient++) {
    states.fill(0);
    let ll = scatter.level;
    let gg = scatter.growth;
    let ss = slow;
    let ff = fast;
    let lg = 0;
    let ls = 0;
    let lf = 0;
    let gs = 0;
    let gf = 0;
    let sf = 0;
    for (let visit = starts[patient]; visit < starts[patient + 1]; visit++) {
      const slowKept = scatter.slowKept[visit];
      const fastKept = scatter.fastKept[visit];
      ls *= slowKept;
      gs *= slowKept;
      lf *= fastKept;
      gf *= fastKept;
      sf *= slowKept * fastKept;
      ss = slow + slowKept * slowKept * (ss - slow);
      ff = fast + fastKept * fastKept * (ff - fast);

      // Each state's covariance with the value at this visit, over that value's SD.
      const grown = scatter.grown[visit];
      let l = ll + grown * lg + ls + lf;
      let g = lg + grown * gg + gs + gf;
      let s = ls + grown * gs + ss + sf;
      let f = lf + grown * gf + sf + ff;
      const variance = l + grown * g + s + f + noise;
      const perSd = 1 / Math.sqrt(variance);
      into.logVariances[visit] = log(variance);
      l *= perSd;
      g *= perSd;
      s *= perSd;
      f *= perSd;

      for (let at = visit * width, state = 0; state < states.length; at++, state += 4) {
        const slowState = slowKept * states[state + 2];
        const fastState = fastKept * states[state + 3];
        const error = perSd * (rows[at] - states[state] - grown * states[state + 1] - slowState - fastState);
        whitened[at] = error;
        states[state] += l * error;
        states[state + 1] += g * error;
        states[state + 2] = slowState + s * error;
        states[state + 3] = fastState + f * error;
      }

      ll -= l * l;
      lg -= l * g;
      ls -= l * s;
      lf -= l * f;
      gg -= g * g;
      gs -= g * s;
      gf -= g * f;
      ss -= s * s;
      sf -= s * f;
      ff -= f * f;
    }
  }
}
