/**
 * At given (α, ρ), all that the likelihood needs of some patients is one array of statistics. X holds the curve's
 * basis at their visits, y their values, and R the correlations of their errors. The array holds, in order:
 *
 *   the lower triangle of [X y]ᵀ R⁻¹ [X y], row by row, whose last entry is yᵀR⁻¹y;
 *   log det R;
 *   the number of visits.
 *
 * Patients are independent, so the statistics of a group are the sum of its patients'. They are packed in one array
 * because that sum is the engine's commonest step. docs/exact-engine.md derives them.
 */

/** Where the named fields lie, in statistics that end just before the index `end`. */
export const valueSquaresAt = (end: number): number => end - 3;
export const logDeterminantAt = (end: number): number => end - 2;
export const visitCountAt = (end: number): number => end - 1;

/** The number of entries in the lower triangle of [X y]ᵀ R⁻¹ [X y]. */
export function triangleLength(coefficients: number): number {
  return ((coefficients + 1) * (coefficients + 2)) / 2;
}

export function statisticsLength(coefficients: number): number {
  return triangleLength(coefficients) + 2;
}

/** yᵀR⁻¹y: the residual sum of squares of a curve that is zero everywhere. */
export function valueSquaresOf(statistics: Float64Array): number {
  return statistics[valueSquaresAt(statistics.length)];
}

/** log det R. */
export function logDeterminantOf(statistics: Float64Array): number {
  return statistics[logDeterminantAt(statistics.length)];
}

export function visitCountOf(statistics: Float64Array): number {
  return statistics[visitCountAt(statistics.length)];
}
