/**
 * The Cholesky factor L of a symmetric matrix A = L·Lᵀ. Both are stored as lower triangles, row by row. The factor
 * holds NaN if A is not positive definite.
 */
export function choleskyOfTriangle(triangle: ArrayLike<number>, size: number): Float64Array {
  const factor = new Float64Array((size * (size + 1)) / 2);
  for (let i = 0, rowStart = 0; i < size; rowStart += ++i) {
    for (let j = 0, otherRowStart = 0; j <= i; otherRowStart += ++j) {
      let sum = triangle[rowStart + j];
      for (let k = 0; k < j; k++) sum -= factor[rowStart + k] * factor[otherRowStart + k];
      factor[rowStart + j] = j < i ? sum / factor[otherRowStart + j] : Math.sqrt(sum);
    }
  }
  return factor;
}

/** Where the entry (row, row) lies in a lower triangle that is stored row by row. */
export function diagonalIndex(row: number): number {
  return (row * (row + 3)) / 2;
}

/** Solves A·x = b, given the factor L of A = L·Lᵀ: forwards through L, and then backwards through Lᵀ. */
export function solveWithCholesky(factor: Float64Array, b: ArrayLike<number>): Float64Array {
  const x = Float64Array.from(b);
  for (let i = 0; i < x.length; i++) {
    for (let j = 0; j < i; j++) x[i] -= factor[diagonalIndex(i) - i + j] * x[j];
    x[i] /= factor[diagonalIndex(i)];
  }
  for (let i = x.length - 1; i >= 0; i--) {
    x[i] /= factor[diagonalIndex(i)];
    for (let j = 0; j < i; j++) x[j] -= factor[diagonalIndex(i) - i + j] * x[i];
  }
  return x;
}
