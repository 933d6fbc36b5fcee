import { RandomStream } from '../../math/random.ts';
import { drawNormalBelow } from '../../math/truncated-normal.ts';
import { emptyDraws, trendOf } from '../draws.ts';
import type { Scale } from '../scale.ts';
import type { Model } from './model.ts';
import { coefficientVariances } from './priors.ts';

const CURVES = 30;
const POINTS = 90;

function drawTurningPoint({ curve, priors }: Model, random: RandomStream): number {
  const { mean, sd } = priors.turningPoint;
  const end = curve.plateauYears;
  // Rejection under a flat proposal is quick where the normal is wide, and under its own tail where it is narrow.
  const peak = Math.max(0, Math.min(end, mean));
  for (;;) {
    if (sd > end) {
      const time = end * random.uniform();
      if (2 * sd * sd * Math.log(random.uniform()) < (peak - mean) ** 2 - (time - mean) ** 2) return time;
    } else {
      const time =
        mean > end / 2
          ? mean + sd * drawNormalBelow((end - mean) / sd, random)
          : mean - sd * drawNormalBelow(mean / sd, random);
      if (time > 0 && time < end) return time;
    }
  }
}

/** Mean curves drawn from the prior alone. The same random numbers serve every prior, so that edits can be compared. */
export function priorCurves(model: Model, scale: Scale): [number, number][][] {
  const { curve, priors } = model;
  const draws = emptyDraws(curve, CURVES);
  const random = new RandomStream(1, 'prior/coefficients');
  const timing = new RandomStream(1, 'prior/turning point');
  coefficientVariances(curve, priors).forEach((variance, j) => {
    draws[curve.coefficients[j]] = new Float64Array(CURVES).map(() => Math.sqrt(variance) * random.normal());
  });
  draws.m0 = draws.m0.map(Math.abs);
  draws.m1 = draws.m1.map((slope) => -Math.abs(slope));
  draws.turningPoint = draws.turningPoint.map(() => drawTurningPoint(model, timing));
  const trendAt = trendOf(curve, draws, scale);
  const times = Array.from({ length: POINTS + 1 }, (_, k) => (curve.plateauYears * k) / POINTS);
  const values = times.map(trendAt);
  return Array.from({ length: CURVES }, (_, draw) => times.map((time, k) => [time, values[k][draw]]));
}
