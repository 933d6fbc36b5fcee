import { expect, test } from 'vitest';
import { essBulk, essTail, mcseMean, mcseQuantile, rhat } from '../../core/math/diagnostics.ts';
import { FIXED_CHAINS } from '../support/fixed-chains.ts';

const diagnose = (x) => [rhat(x), essBulk(x), essTail(x), mcseMean(x), mcseQuantile(x, 0.025), mcseQuantile(x, 0.5)];

// posterior 1.4.0, with one column of x a chain:
//   c(rhat(x), ess_bulk(x), ess_tail(x), mcse_mean(x), mcse_quantile(x, c(0.025, 0.5)))
test.each([
  ['sticky', [1.004616018, 196.7301846, 430.1665101, 0.1150480796, 0.21196, 0.120215]],
  ['antithetic', [0.9991281197, 1666.89075, 613.4966501, 0.02940955698, 0.125585, 0.047225]],
  ['apart', [1.390740139, 9.045068401, 84.73482801, 0.4877196517, 0.271975, 0.51088]],
  ['unequalSpread', [1.227083519, 601.8424024, 76.5839379, 0.1374921504, 0.67198, 0.1005]],
  ['heavyTailed', [1.002299262, 268.2737235, 486.6933161, 0.6477636669, 0.007755, 0.131875]],
  ['tied', [1.012660861, 161.7494058, 186.2552387, 0.08890716291, 0, 0]],
])('the diagnostics of %s chains equal those of R’s posterior package', (name, expected) => {
  diagnose(FIXED_CHAINS[name]).forEach((value, k) =>
    expect(Math.abs(value - expected[k])).toBeLessThanOrEqual(1e-8 * expected[k]),
  );
});

test('constant draws have no diagnostics, and chains stuck apart have a finite R-hat', () => {
  const stuckAt = (...values) => values.map((value) => new Float64Array(50).fill(value));
  expect(diagnose(stuckAt(3, 3))).toEqual(Array(6).fill(null));
  expect(rhat(stuckAt(3, 4))).toBe(99);
});
