/** Lifts the diagonal just above rounding error, so that a patient whom the curve can interpolate still factorises. */
const DIAGONAL_GUARD = 1 + 1e-14;

/**
 * Writes the lower triangle of MᵀM, row by row. M is stored column by column, with `count` rows and an even number of
 * columns. The work goes in blocks of two by two, so that each value is read less often.
 */
export function writeCrossProduct(matrix: Float64Array, count: number, columns: number, out: Float64Array): void {
  for (let row = 0; row < columns; row += 2) {
    const upper = (row * (row + 1)) >> 1;
    const lower = upper + row + 1;
    for (let column = 0; column <= row; column += 2) {
      let upperLeft = 0;
      let upperRight = 0;
      let lowerLeft = 0;
      let lowerRight = 0;
      for (let i = row * count, j = column * count, end = i + count; i < end; i++, j++) {
        const first = matrix[i];
        const second = matrix[i + count];
        upperLeft += first * matrix[j];
        upperRight += first * matrix[j + count];
        lowerLeft += second * matrix[j];
        lowerRight += second * matrix[j + count];
      }
      const guard = column === row ? DIAGONAL_GUARD : 1;
      out[upper + column] = upperLeft * guard;
      if (column < row) out[upper + column + 1] = upperRight;
      out[lower + column] = lowerLeft;
      out[lower + column + 1] = lowerRight * guard;
    }
  }
}
