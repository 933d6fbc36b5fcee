import fc from 'fast-check';
import { expect, test } from 'vitest';
import { paperTrial } from '../../core/analysis/simulation/paper-trials.ts';
import { RandomStream } from '../../core/math/random.ts';
import { shortestCombination } from '../../core/math/simplex-least-squares.ts';
import { mean } from '../../core/math/summary.ts';
import { syntheticControl } from '../../core/model/synthetic-control.ts';
import { dot } from '../support/dense.ts';

// quadprog 1.5.8, with every internal value in y and the support's columns in A; the best over all allowed supports:
//   solve.QP(crossprod(A), crossprod(A, y), cbind(1, diag(k)), c(1, rep(0.001, k)), meq = 1)
test.each([
  [1, 10, [0, 0.1248688, 0.0909948, 0.0975148, 0.0325226, 0.3616017, 0.0485248, 0, 0.2439726, 0]],
  [4, 8, [0, 0.1248688, 0.0909948, 0.0975148, 0.0325226, 0.3616017, 0.0485248, 0, 0.2439726, 0]],
  [1, 3, [0, 0.2060305, 0, 0, 0, 0.4356409, 0, 0, 0.3583286, 0]],
  [9, 10, [0, 0.1238757, 0.0927343, 0.0964727, 0.0310588, 0.3601129, 0.0504635, 0.001, 0.2432822, 0.001]],
])('with %d to %d weights, SSCM equals R’s quadprog', (fewest, most, expected) => {
  const { internal, external } = paperTrial({ dgp: 3, rhoWeeks: 30, k1: 4 }, new RandomStream(1, 'synthetic control'));
  const target = [...internal[0].times].map((_, t) => mean(internal.map(({ values }) => values[t])));
  const weights = syntheticControl(
    target,
    external.map(({ values }) => values),
    fewest,
    most,
  );
  weights.forEach((weight, k) => expect(weight).toBeCloseTo(expected[k], 6));
});

test('the weights satisfy the optimality conditions, even for repeated or surplus vectors', () => {
  const vector = fc.array(fc.integer({ min: -9, max: 9 }), { minLength: 4, maxLength: 4 });
  fc.assert(
    fc.property(fc.array(vector, { minLength: 1, maxLength: 10 }), (vectors) => {
      const gram = vectors.map((a) => vectors.map((b) => dot(a, b)));
      const { weights, squaredLength } = shortestCombination(gram);
      expect(weights.reduce((a, b) => a + b)).toBeCloseTo(1, 10);
      // Karush, Kuhn and Tucker: the gradient is the same for every weight in use, and no lower for any other.
      gram.forEach((row, i) => {
        expect(weights[i]).toBeGreaterThanOrEqual(0);
        expect(dot(row, weights)).toBeGreaterThan(squaredLength - 1e-7);
        if (weights[i] > 0) expect(dot(row, weights)).toBeCloseTo(squaredLength, 6);
      });
    }),
    { seed: 4, numRuns: 500 },
  );
});
