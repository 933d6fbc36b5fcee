// The model written out plainly, with full covariance matrices. It shares no code with the engine.

const h00 = (u) => 2 * u ** 3 - 3 * u ** 2 + 1;
const h10 = (u) => u ** 3 - 2 * u ** 2 + u;
const h01 = (u) => -2 * u ** 3 + 3 * u ** 2;
const h11 = (u) => u ** 3 - u ** 2;

/** In the order μ0, μ1, μ2, m0, m1. */
export function denseBasis(t, alpha, plateau) {
  if (t >= plateau) return [0, 0, 1, 0, 0];
  if (t <= alpha) return [h00(t / alpha), h01(t / alpha), 0, alpha * h10(t / alpha), alpha * h11(t / alpha)];
  const u = (t - alpha) / (plateau - alpha);
  return [0, h00(u), h01(u), 0, (plateau - alpha) * h10(u)];
}

/** The robust model's d1 and d2. */
export function denseDeparture(t, knot, plateau) {
  const u = Math.min((t - knot) / (plateau - knot), 1);
  return t > knot ? [h01(u), (plateau - knot) * h10(u)] : [0, 0];
}

export const denseCorrelation =
  (rho, { subjectShare: w = 0, noiseShare: v = 0 } = {}) =>
  (gap, isSame) =>
    w + (1 - w - v) * Math.exp(-gap / rho) + (isSame ? v : 0);

export const dot = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);

export function cholesky(matrix) {
  const lower = matrix.map(() => []);
  for (let i = 0; i < matrix.length; i++) {
    for (let j = 0; j <= i; j++) {
      let sum = matrix[i][j];
      for (let k = 0; k < j; k++) sum -= lower[i][k] * lower[j][k];
      lower[i][j] = i === j ? Math.sqrt(sum) : sum / lower[j][j];
    }
  }
  return lower;
}

export function forwardSolve(lower, vector) {
  const solved = [];
  lower.forEach((row, i) => solved.push((vector[i] - dot(solved, row)) / row[i]));
  return solved;
}

export function logMultivariateNormal(values, covariance) {
  const lower = cholesky(covariance);
  const z = forwardSolve(lower, values);
  return (
    -0.5 * dot(z, z) -
    lower.reduce((sum, row, i) => sum + Math.log(row[i]), 0) -
    (values.length / 2) * Math.log(2 * Math.PI)
  );
}

/**
 * y ~ N(0, X V Xᵀ + Σ), and the last two coefficients given y. Each observation is { patient, time, value, x, variance }.
 * `correlation(gap, isSame)` applies within a patient.
 */
export function denseFit(observations, priorVariances, correlation) {
  const covariance = observations.map((a) =>
    observations.map(
      (b) =>
        dot(
          a.x.map((x, j) => x * priorVariances[j]),
          b.x,
        ) + (a.patient === b.patient ? a.variance * correlation(Math.abs(a.time - b.time), a === b) : 0),
    ),
  );
  const values = observations.map(({ value }) => value);
  const lower = cholesky(covariance);
  const z = forwardSolve(lower, values);
  const links = priorVariances.map((variance, j) =>
    forwardSolve(
      lower,
      observations.map(({ x }) => x[j] * variance),
    ),
  );
  return {
    logDensity: logMultivariateNormal(values, covariance),
    means: links.map((link) => dot(link, z)),
    covariance: links.map((a, i) => links.map((b, j) => (i === j ? priorVariances[i] : 0) - dot(a, b))),
  };
}
