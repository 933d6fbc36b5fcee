import { mean } from './summary.ts';

/** The discrete Fourier transform in place, for a length that is a power of two. */
function transform(real: Float64Array, imaginary: Float64Array): void {
  const { length } = real;
  for (let i = 1, j = 0; i < length; i++) {
    let bit = length >> 1;
    for (; j & bit; bit >>= 1) j ^= bit;
    j ^= bit;
    if (i < j) [real[i], real[j], imaginary[i], imaginary[j]] = [real[j], real[i], imaginary[j], imaginary[i]];
  }
  for (let half = 1; half < length; half *= 2) {
    for (let k = 0; k < half; k++) {
      const cosine = Math.cos((Math.PI * k) / half);
      const sine = -Math.sin((Math.PI * k) / half);
      for (let i = k, j = k + half; i < length; i += 2 * half, j += 2 * half) {
        const x = cosine * real[j] - sine * imaginary[j];
        const y = cosine * imaginary[j] + sine * real[j];
        real[j] = real[i] - x;
        imaginary[j] = imaginary[i] - y;
        real[i] += x;
        imaginary[i] += y;
      }
    }
  }
}

/** The autocovariance at every lag, with divisor n, averaged over equally long series. */
export function meanAutocovariance(series: readonly Float64Array[]): Float64Array {
  const { length } = series[0];
  const padded = 2 ** Math.ceil(Math.log2(2 * length));
  const [power, real, imaginary] = [0, 1, 2].map(() => new Float64Array(padded));
  for (const values of series) {
    const centre = mean(values);
    real.fill(0);
    for (let i = 0; i < length; i++) real[i] = values[i] - centre;
    transform(real, imaginary.fill(0));
    for (let k = 0; k < padded; k++) power[k] += real[k] * real[k] + imaginary[k] * imaginary[k];
  }
  // The power spectrum is real and even, so the forward transform inverts it.
  transform(power, imaginary.fill(0));
  return power.slice(0, length).map((sum) => sum / (padded * length * series.length));
}
