import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { forecasterOf } from '../../core/analysis/models/lookup.ts';
import { reportTimes } from '../../core/analysis/times.ts';
import { RandomStream } from '../../core/math/random.ts';
import { mean } from '../../core/math/summary.ts';
import { analyse } from '../support/analyse.ts';
import { denseBasis, dot } from '../support/dense.ts';
import { BRIEF_FIRST_STEP, expectFinite } from '../support/engines.ts';
import { trialRows } from '../support/trial.ts';

const mapValues = (rows, change) => rows.map((row) => row.with(3, change(row[3], row[0])));
const skewed = (rows) => mapValues(rows, (value) => Math.exp(value / 4 - 5));
// Dense visits make a narrow posterior, which is the quicker to compute.
const trialOf = (seed) => trialRows({ seed, external: 2, relevant: 2, visits: 24 });
const forSomeTrials = (property) =>
  fc.assert(
    fc.asyncProperty(fc.integer({ min: 1, max: 1e6 }), (seed) => property(trialOf(seed))),
    { seed: 15, numRuns: 2 },
  );

/** `expected` turns a point of the first result into what the second should have. Errors are Monte Carlo errors. */
function expectAlike(first, second, expected, errors) {
  for (const [name, { reported, reportedError }] of Object.entries(first.analyses)) {
    reported.forEach((point, k) => {
      const other = second.analyses[name];
      for (const [key, value] of Object.entries(expected(point))) {
        const error = Math.hypot(reportedError[k][key], other.reportedError[k][key]);
        expect(Math.abs(other.reported[k][key] - value), `${name}, ${key} ${k}`).toBeLessThanOrEqual(
          errors * error + 1e-6 * Math.abs(value),
        );
      }
    });
  }
}

const same = ({ median, lower, upper }) => ({ median, lower, upper });

describe.each([
  ['published', 'exact'],
  ['robust', 'exact'],
  ['published', 'mcmc'],
  ['robust', 'mcmc'],
])('the %s model by the %s engine', (model, engine) => {
  const mcmc = { ...BRIEF_FIRST_STEP, chains: 1, iterations: 500, burnIn: 100, thin: 1 };
  const plan = {
    model,
    engine,
    mcmc,
    robust: { subjectShare: 0.2, noiseShare: 0.1 },
    draws: 500,
    standardise: { untilWeek: 40 },
  };

  test('mirrored data that fall give the mirrored answer', () =>
    forSomeTrials(async (rows) => {
      const { result } = await analyse(rows, plan);
      const mirrored = await analyse(
        mapValues(rows, (value) => 100 - value),
        { ...plan, direction: 'falls' },
      );
      expectAlike(
        result,
        mirrored.result,
        ({ mean, lower, upper }) => ({ mean: 100 - mean, lower: 100 - upper, upper: 100 - lower }),
        0,
      );
      result.selection.inclusion.forEach((p, k) => expect(mirrored.result.selection.inclusion[k]).toBeCloseTo(p, 6));
      expect(mirrored.result.analyses.pooled.parameters.m0.upper).toBeLessThan(0);
      expect(mirrored.result.warningCodes).toEqual(result.warningCodes);
    }));

  test('time divided by 10, with the plan scaled alike, gives the same answer', () =>
    forSomeTrials(async (rows) => {
      const { result } = await analyse(rows, { ...plan, reportYears: [1, 3, 6] });
      const quick = await analyse(
        rows.map((row) => row.with(2, row[2] / 10)),
        {
          ...plan,
          reportYears: [0.1, 0.3, 0.6],
          plateauYears: 0.6,
          standardise: { untilWeek: 4 },
          prior: { turningPoint: { mean: 0.2, sd: 0.1 }, slopeVariance: 270_400 * 100, timeScaleYears: 0.1 },
        },
      );
      expectAlike(result, quick.result, same, 4);
    }));

  test('on the log scale, a study at a fifth of its level changes nothing but the unit', () =>
    forSomeTrials(async (trial) => {
      const run = async (lowered) => {
        const rows = mapValues(skewed(trial), (value, study) => (study === lowered ? 0.2 * value : value));
        return (await analyse(rows, { ...plan, transform: 'log' })).result;
      };
      const result = await run('neither');
      const external = await run('external');
      expectAlike(result, external, same, 0);
      expect(external.warningCodes).toEqual(result.warningCodes);
      expectAlike(
        result,
        await run('internal'),
        ({ median, lower }) => ({ median: 0.2 * median, lower: 0.2 * lower }),
        0,
      );
    }));
});

test('the log scale gives the mean and the shares of patients simulated from a fit to values logged by hand', async () => {
  const rows = skewed(trialRows({ external: 2, visits: 24, sigma: 2.4 }));
  const plan = { standardise: null, draws: 500, reportYears: [0.5, 4] };
  const { result, draws } = await analyse(rows, { ...plan, transform: 'log' });
  const byHand = await analyse(mapValues(rows, Math.log), plan);
  const { mu0, mu1, mu2, m0, m1, turningPoint, sigmaInternal } = byHand.draws.pooled;
  const random = new RandomStream(1, 'patients');
  const patientsAt = (year) =>
    Array.from({ length: 200_000 }, (_, k) => {
      const draw = k % 500;
      const centre = dot(
        denseBasis(year, turningPoint[draw], 6),
        [mu0, mu1, mu2, m0, m1].map((column) => column[draw]),
      );
      return Math.exp(centre + sigmaInternal[draw] * random.normal());
    });
  const { reported, geometric } = result.analyses.pooled;
  [0.5, 4].forEach((year, k) => {
    // The simulation's standard error is about 0.2%.
    expect(Math.abs(reported[k].mean / mean(patientsAt(year)) - 1)).toBeLessThan(0.01);
    expect(Math.log(geometric[k].median)).toBeCloseTo(byHand.result.analyses.pooled.reported[k].median, 4);
    expect(reported[k].median).toBeGreaterThan(1.05 * geometric[k].median);
  });

  const plateau = patientsAt(6);
  const plateauMeanOf = (k) => Math.exp(mu2[k % mu2.length] + sigmaInternal[k % mu2.length] ** 2 / 2);
  const wanings = [
    [{ kind: 'percent', percentPerYear: 10 }, (value) => value * 0.9 ** 4],
    [{ kind: 'floor', floor: 0.5, byYear: 14 }, (value, k) => value * Math.sqrt(0.5 / plateauMeanOf(k))],
  ];
  const forecaster = forecasterOf(result, draws.pooled);
  for (const [waning, wane] of wanings) {
    const patients = plateau.map(wane);
    const level = 0.8 * mean(patients);
    const { means, below } = forecaster.forecast({ times: [10], levels: [level, 0], waning: { waning, isUp: false } });
    expect(Math.abs(mean(means[0]) / mean(patients) - 1)).toBeLessThan(0.01);
    expect(mean(below[0][0])).toBeCloseTo(mean(patients.map((value) => Number(value < level))), 2);
    expect(mean(below[0][1])).toBe(0);
  }
});

test('a prior-wide mean on the log scale stays under twice the highest value', async () => {
  const plan = { model: 'robust', transform: 'log', standardise: null, prior: { levelVariance: 1e6 }, draws: 300 };
  const { result } = await analyse(skewed(trialOf(1)), plan);
  expectFinite(result);
  const { upper: ceiling, isUpperFromData } = result.assumptions.limits;
  expect(isUpperFromData).toBe(true);
  for (const { upper, isSkewed } of result.analyses.none.curve) {
    expect(upper).toBeLessThanOrEqual(ceiling * (1 + 1e-12));
    expect(isSkewed).toBeUndefined();
  }
  const earlier = await analyse(skewed(trialOf(1)), { ...plan, method: '0.13' });
  expect(earlier.result.analyses.none.reported.at(-1).isSkewed).toBe(true);
  expect(earlier.result.analyses.none.reported.at(-1).upper).toBeGreaterThan(ceiling);
});

test('the default reporting times are round in the unit, and end at the plateau', () => {
  expect(reportTimes({ plateauYears: 6 })).toEqual([0, 1, 2, 3, 4, 5, 6]);
  expect(reportTimes({ plateauYears: 2.5 })).toEqual([0, 1, 2, 2.5]);
  expect(reportTimes({ plateauYears: 0.6 })).toEqual([0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6]);
  const weeks = reportTimes({ plateauYears: 0.6, timeUnit: 'weeks' });
  expect(weeks.slice(0, -1)).toEqual([0, 4, 8, 12, 16, 20, 24, 28].map((week) => (7 * week) / 365.25));
  expect(weeks.at(-1)).toBe(0.6);
});
