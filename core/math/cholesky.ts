/** The lower Cholesky factor of a symmetric matrix. Both are lower triangles, row by row. NaN if it is not positive. */
export function choleskyOfTriangle(triangle: ArrayLike<number>, size: number): Float64Array {
  const factor = new Float64Array((size * (size + 1)) / 2);
  for (let i = 0, row = 0; i < size; row += ++i) {
    for (let j = 0, other = 0; j <= i; other += ++j) {
      let sum = triangle[row + j];
      for (let k = 0; k < j; k++) sum -= factor[row + k] * factor[other + k];
      factor[row + j] = j < i ? sum / factor[other + j] : Math.sqrt(sum);
    }
  }
  return factor;
}

export function diagonalIndex(row: number): number {
  return (row * (row + 3)) / 2;
}

/** Solves A·x = b, given the factor of A. */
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
