import { RandomStream } from '../../core/math/random.ts';
import { cholesky, denseCorrelation, dot } from './dense.ts';

/** Patients with irregular visits over two years, whose errors are drawn from the full covariance matrix. */
export function noisyPatients({ count = 25, visits = 14, subjectShare = 0.4, noiseShare = 0.15, seed = 1 } = {}) {
  const random = new RandomStream(seed, 'noisy patients');
  const correlation = denseCorrelation(0.3, { subjectShare, noiseShare });
  const rounded = (value) => Number(value.toFixed(3));
  return Array.from({ length: count }, () => {
    const times = Array.from({ length: visits }, (_, k) => rounded((2 * (k + 0.8 * random.uniform())) / visits));
    const normals = times.map(() => random.normal());
    const errors = cholesky(times.map((s) => times.map((t) => correlation(Math.abs(s - t), s === t)))).map((row) =>
      dot(row, normals),
    );
    const values = times.map((time, i) => rounded(20 + 25 * time * Math.exp(-0.8 * time) + 3 * errors[i]));
    return { times: Float64Array.from(times), values: Float64Array.from(values) };
  });
}

export const rowsOf = (study, patients) =>
  patients.flatMap(({ times, values }, k) => [...times].map((time, i) => [study, `${study}${k}`, time, values[i]]));
