/**
 * Adds up some rows of a matrix that is stored row by row, and is at least eight wide. Eight columns are summed at
 * once, so that their reads from memory overlap; the last eight may repeat some before them.
 */
export function sumRows(matrix: Float64Array, rows: Int32Array, width: number, out: Float64Array): void {
  for (let next = 0; next < width; next += 8) {
    const column = Math.min(next, width - 8);
    let s0 = 0,
      s1 = 0,
      s2 = 0,
      s3 = 0,
      s4 = 0,
      s5 = 0,
      s6 = 0,
      s7 = 0;
    for (let r = 0; r < rows.length; r++) {
      const at = rows[r] * width + column;
      s0 += matrix[at];
      s1 += matrix[at + 1];
      s2 += matrix[at + 2];
      s3 += matrix[at + 3];
      s4 += matrix[at + 4];
      s5 += matrix[at + 5];
      s6 += matrix[at + 6];
      s7 += matrix[at + 7];
    }
    out[column] = s0;
    out[column + 1] = s1;
    out[column + 2] = s2;
    out[column + 3] = s3;
    out[column + 4] = s4;
    out[column + 5] = s5;
    out[column + 6] = s6;
    out[column + 7] = s7;
  }
}
