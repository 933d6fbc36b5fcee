/**
 * A mean curve that is linear in its coefficients once the turning point is fixed. The last two coefficients are the
 * constrained slopes, m0 > 0 and then m1 < 0; any number of free ones come before them.
 */
export interface Curve {
  readonly coefficients: readonly string[];
  readonly plateauYears: number;
  /** Writes the weight of each coefficient at `time` into `row`. */
  basis(time: number, turningPoint: number, row: Float64Array): void;
}

const MU0 = 0;
const MU1 = 1;
const MU2 = 2;
const M0 = 3;
const M1 = 4;

/** Two cubic Hermite pieces joined at the turning point; flat before treatment and from the plateau time on. */
export function hermiteCurve(plateauYears: number): Curve {
  return {
    coefficients: ['mu0', 'mu1', 'mu2', 'm0', 'm1'],
    plateauYears,
    basis(time: number, turningPoint: number, row: Float64Array): void {
      row[MU0] = row[MU1] = row[MU2] = row[M0] = row[M1] = 0;
      if (time >= plateauYears) {
        row[MU2] = 1;
      } else if (time <= 0) {
        row[MU0] = 1;
      } else if (time <= turningPoint) {
        const u = time / turningPoint;
        row[MU1] = u * u * (3 - 2 * u);
        row[MU0] = 1 - row[MU1];
        row[M0] = time * (1 - u) * (1 - u);
        row[M1] = time * u * (u - 1);
      } else {
        const u = (time - turningPoint) / (plateauYears - turningPoint);
        row[MU2] = u * u * (3 - 2 * u);
        row[MU1] = 1 - row[MU2];
        row[M1] = (time - turningPoint) * (1 - u) * (1 - u);
      }
    },
  };
}
