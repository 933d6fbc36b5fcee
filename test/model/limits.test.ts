import { expect, test } from 'vitest';
import { resolvePlan } from '../../core/analysis/plan.ts';
import { prepareProblem } from '../../core/analysis/prepare-problem.ts';
import { boundedLogNormalMean, boundedNormalMean } from '../../core/model/forecast/bounded-mean.ts';
import { inventedStudies } from '../support/populations.ts';

test.each([
  [1, 0.5, -Infinity, 2],
  [3, 2, 0, 2.5],
  [-1, 1.5, 0.5, Infinity],
  [40, 30, -Infinity, 4],
])(
  'a normal (%d, %d) within %d and %d has the mean that a plain sum gives, and so has its exponential',
  (centre, sd, least, most) => {
    const step = 1e-4;
    const sums = [0, 0];
    for (let z = -12; z < 12; z += step) {
      const value = Math.max(least, Math.min(most, centre + sd * z));
      const weight = (step * Math.exp((-z * z) / 2)) / Math.sqrt(2 * Math.PI);
      sums[0] += weight * value;
      sums[1] += weight * Math.exp(value);
    }
    expect(boundedNormalMean(centre, sd, least, most)).toBeCloseTo(sums[0], 5);
    expect(boundedLogNormalMean(centre, sd, least, most) / sums[1]).toBeCloseTo(1, 5);
  },
);

test('the limits are those stated, or on the log scale twice the highest value', () => {
  const { internal } = inventedStudies('late failures', 1, { internal: 6 });
  const highest = Math.max(...internal.flatMap(({ values }) => [...values]));
  // The same patients at ten times the dose set no higher limit.
  const external = internal.map(({ times, values }) => ({ times, values: values.map((value) => 10 * value) }));
  const limitsUnder = (plan) => prepareProblem({ internal, external }, resolvePlan(plan)).problem.assumptions.limits;
  expect(limitsUnder({})).toBeUndefined();
  expect(limitsUnder({ transform: 'log' })).toEqual({ upper: expect.closeTo(2 * highest, 9), isUpperFromData: true });
  expect(limitsUnder({ transform: 'log', limits: { upper: 500 } })).toEqual({ upper: 500 });
  expect(limitsUnder({ transform: 'log', method: '0.13' })).toBeUndefined();
  expect(() => limitsUnder({ limits: { upper: 10 } })).toThrow(/"limits.upper" is 10, but the trial has a value of/);
  expect(() => limitsUnder({ waning: '5%' })).toThrow(/Set "better"/);
  expect(() => resolvePlan({ waning: '5' })).toThrow(/such as 5%/);
  expect(resolvePlan({ waning: { kind: 'floor', floor: 2, byYear: 25 } }).waning).toBe('2@25');
});
