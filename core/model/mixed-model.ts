import { minimise } from '../math/minimise.ts';
import { LOG_TWO_PI } from '../math/normal.ts';
import { mean, standardDeviation } from '../math/summary.ts';
import { countObservations, type Trajectory } from './study.ts';

/** value = intercept + slope × time, with a patient's own intercept and slope about them, and independent errors. */
export interface MixedFit {
  intercept: number;
  slope: number;
  /** Of the two estimates: their variances and their covariance. */
  covariance: { intercept: number; slope: number; both: number };
  /** Between patients, and within. */
  interceptSd: number;
  slopeSd: number;
  sigma: number;
  /** Restricted, with the constants that R's nlme keeps. */
  logLikelihood: number;
}

/** The cross-products of [1 t y]: 11, 1t, tt, 1y, ty, yy. */
type Products = [number, number, number, number, number, number];

function productsOf(times: Float64Array, values: Float64Array): Products {
  const sums: Products = [0, 0, 0, 0, 0, 0];
  times.forEach((t, i) =>
    [1, t, t * t, values[i], t * values[i], values[i] ** 2].forEach((term, k) => (sums[k] += term)),
  );
  return sums;
}

/** Under V = I + Z·L·Lᵀ·Zᵀ with Z = [1 t] and L = [a 0; b c]: the products weighted by V⁻¹ (Woodbury), and log det V. */
function weighted(
  patients: readonly Products[],
  [a, b, c]: readonly number[],
): { sums: Products; logDeterminant: number } {
  const sums: Products = [0, 0, 0, 0, 0, 0];
  let logDeterminant = 0;
  for (const [n, t, tt, y, ty, yy] of patients) {
    // Lᵀ·Zᵀ times each of the three columns.
    const one = [a * n + b * t, c * t];
    const time = [a * t + b * tt, c * tt];
    const value = [a * y + b * ty, c * ty];
    const m00 = 1 + a * one[0] + b * time[0];
    const m01 = c * time[0];
    const m11 = 1 + c * time[1];
    const determinant = m00 * m11 - m01 * m01;
    const form = (u: number[], v: number[]): number =>
      (m11 * u[0] * v[0] - m01 * (u[0] * v[1] + u[1] * v[0]) + m00 * u[1] * v[1]) / determinant;
    const terms = [
      n - form(one, one),
      t - form(one, time),
      tt - form(time, time),
      y - form(one, value),
      ty - form(time, value),
      yy - form(value, value),
    ];
    terms.forEach((term, k) => (sums[k] += term));
    logDeterminant += Math.log(determinant);
  }
  return { sums, logDeterminant };
}

/** By REML. Undefined when there are too few patients with repeated visits to tell the variances apart. */
export function fitMixedModel(patients: readonly Trajectory[]): MixedFit | undefined {
  const count = countObservations(patients);
  if (patients.filter(({ times }) => times.length > 1).length < 3 || count <= 2 * patients.length) return undefined;
  const allTimes = patients.flatMap(({ times }) => [...times]);
  const centre = mean(allTimes);
  const level = mean(patients.flatMap(({ values }) => [...values]));
  const products = patients.map(({ times, values }) =>
    productsOf(
      times.map((time) => time - centre),
      values.map((value) => value - level),
    ),
  );
  const span = standardDeviation(allTimes);

  const fitAt = (point: number[]): MixedFit => {
    const a = point[0];
    const b = point[1] / span;
    const c = point[2] / span;
    const {
      sums: [n, t, tt, y, ty, yy],
      logDeterminant,
    } = weighted(products, [a, b, c]);
    const determinant = n * tt - t * t;
    const middle = (tt * y - t * ty) / determinant;
    const slope = (n * ty - t * y) / determinant;
    const variance = (yy - middle * y - slope * ty) / (count - 2);
    const scale = variance / determinant;
    const sigma = Math.sqrt(variance);
    return {
      intercept: level + middle - slope * centre,
      slope,
      covariance: {
        intercept: scale * (tt + 2 * centre * t + centre * centre * n),
        slope: scale * n,
        both: -scale * (t + centre * n),
      },
      interceptSd: sigma * Math.hypot(a - centre * b, centre * c),
      slopeSd: sigma * Math.hypot(b, c),
      sigma,
      logLikelihood:
        -0.5 * ((count - 2) * (LOG_TWO_PI + Math.log(variance) + 1) + logDeterminant + Math.log(determinant)),
    };
  };
  const best = minimise((point) => -fitAt(point).logLikelihood, [1, 0, 0.5], { tolerance: 1e-11 });
  return Number.isFinite(best.value) ? fitAt(best.point) : undefined;
}
