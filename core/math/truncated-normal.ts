import { clampCorrelation, conditionalMode } from './bivariate-normal.ts';
import { log, square } from './elementary.ts';
import { inverseMillsRatio, logNormalCdf } from './normal.ts';
import type { RandomStream } from './random.ts';

/** A standard normal given that it is below `upper`, by rejection. The tail uses Robert's (1995) exponential proposal. */
export function drawNormalBelow(upper: number, random: RandomStream): number {
  if (Number.isNaN(upper)) throw new RangeError('The bound of a truncated normal is not a number.');
  if (upper > -0.3) {
    for (;;) {
      const z = random.normal();
      if (z < upper) return z;
    }
  }
  const rate = (-upper + Math.sqrt(upper * upper + 4)) / 2;
  for (;;) {
    const z = -upper - log(random.uniform()) / rate;
    if (log(random.uniform()) < -0.5 * square(z - rate)) return -z;
  }
}

/** Standard normals with correlation r, given X < a and Y < b. Exact however unlikely that event is. */
export function drawBivariateNormalBelow(
  a: number,
  b: number,
  correlation: number,
  random: RandomStream,
): [number, number] {
  if (b < a) {
    const [y, x] = drawBivariateNormalBelow(b, a, correlation, random);
    return [x, y];
  }
  const r = clampCorrelation(correlation);
  const spread = Math.sqrt((1 - r) * (1 + r));
  const intercept = b / spread;
  const slope = -r / spread;
  const withYGiven = (x: number): [number, number] => [
    x,
    r * x + spread * drawNormalBelow(intercept + slope * x, random),
  ];

  // Plain rejection is quickest where Y < b is likely.
  for (let attempt = 0; attempt < 3; attempt++) {
    const x = drawNormalBelow(a, random);
    const y = r * x + spread * random.normal();
    if (y < b) return [x, y];
  }
  // Otherwise X is drawn from its marginal, φ(x)·Φ(intercept + slope·x), and then Y given X. log Φ is concave, so its
  // tangent at the mode bounds it, and the bound times φ is a shifted normal, which serves as the proposal.
  const mode = conditionalMode(a, intercept, slope);
  const logAtMode = logNormalCdf(intercept + slope * mode);
  const shift = slope * inverseMillsRatio(intercept + slope * mode);
  for (;;) {
    const x = shift + drawNormalBelow(a - shift, random);
    if (log(random.uniform()) < logNormalCdf(intercept + slope * x) - logAtMode - shift * (x - mode)) {
      return withYGiven(x);
    }
  }
}
