import { expect, test } from 'vitest';
import { RandomStream } from '../../core/math/random.ts';
import { fitMixedModel } from '../../core/model/mixed-model.ts';

function patients() {
  const random = new RandomStream(3, 'mixed');
  return Array.from({ length: 14 }, (_, i) => {
    const a = random.normal();
    const b = random.normal();
    const times = Float64Array.from({ length: 3 + (i % 5) }, (_, k) => 0.5 + 0.25 * k + 0.01 * i);
    return {
      times,
      values: times.map((t) => 3.5 + 0.4 * a + (-0.1 + 0.2 * b + 0.05 * a) * t + 0.08 * random.normal()),
    };
  });
}

test('the mixed model agrees with nlme', () => {
  // nlme 3.1.162: f <- lme(y ~ t, random = ~ t | id); fixef(f), vcov(f), getVarCov(f), f$sigma, logLik(f)
  const near = (value) => expect.closeTo(value, 5);
  expect(fitMixedModel(patients())).toEqual({
    intercept: near(3.399464499),
    slope: near(-0.1269456847),
    covariance: { intercept: near(0.007717690743), slope: near(0.004570226923), both: near(-0.0003892591337) },
    interceptSd: near(0.3080540413),
    slopeSd: near(0.2252471837),
    sigma: near(0.07421313644),
    logLikelihood: near(33.99199976),
  });
});

test('two visits a patient cannot tell the variances apart', () => {
  expect(
    fitMixedModel(patients().map(({ times, values }) => ({ times: times.slice(0, 2), values: values.slice(0, 2) }))),
  ).toBeUndefined();
});
