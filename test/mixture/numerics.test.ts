import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { describe, expect, test } from 'vitest';
import { RandomStream } from '../../core/math/random.ts';
import { mean, summarise, sumOf } from '../../core/math/summary.ts';
import { denseMixture, denseSetPrior, SCATTER_CENTRE } from '../support/dense-mixture.ts';
import { dot, logMultivariateNormal } from '../support/dense.ts';

// Loaded by Node itself: through the test runner's module wrappers, the numerical loops take several times as long.
const load = (name) => createRequire(import.meta.url)(resolve(`core/model/mixture/${name}.ts`));
const { drawAveraged, trialScatterFit } = load('analyses');
const { trialCourse } = load('courses');
const { designOf } = load('design');
const { enumerate, logWeightsInCell } = load('enumerate');
const { fitScatter } = load('fit-scatter');
const { gridOf } = load('grid');
const { runChain } = load('run-chain');
const { logScatterPrior, scatterOf } = load('scatter-prior');
const { drawScatter, scheduleOf } = load('scatter');
const { mixtureSpec } = load('spec');

const SETTINGS = { plateauYears: 6, studyDiffers: 0.15, inclusion: 0.5 };
const LOG_SCATTER = Float64Array.from(SCATTER_CENTRE, (value, k) => value + 0.4 * Math.sin(3 * k + 1));
const WORLD = { ...SETTINGS, spanYears: 5, trialYears: 2 };

/** Patients from the model itself. Those with a drift fall by that much a year. */
function simulated(seed, internal, drifts, visits) {
  const random = new RandomStream(seed, 'mixture test');
  const patient = (study, years, drift) => {
    const times = Float64Array.from({ length: visits }, (_, k) => (years * (k + random.uniform())) / visits);
    const errors = drawScatter(scheduleOf(WORLD, [{ times }]), scatterOf(LOG_SCATTER, study), random);
    return { times, values: errors.map((error, k) => error + 1 - Math.exp(-times[k]) - drift * times[k]) };
  };
  return {
    internal: Array.from({ length: internal }, () => patient('internal', 2, 0)),
    external: drifts.map((drift) => patient('external', 5, drift)),
  };
}

describe.each([6, 5, 3, 1, 20])('with the plateau at year %d', (plateauYears) => {
  test('the evidence of every set under every prior is that of one dense normal', () => {
    const studies = simulated(1, 3, [0, 0.5, 1], 3);
    const settings = { ...SETTINGS, plateauYears };
    const grid = gridOf(designOf(mixtureSpec(studies, settings), studies), [LOG_SCATTER], true);
    const ours = grid.cells.flatMap((cell) => [...logWeightsInCell(grid, cell)]);
    const dense = denseMixture(studies, settings);
    const patients = [...studies.internal, ...studies.external];
    const covariances = patients.map(({ times }, k) => dense.covariance(times, [...LOG_SCATTER], k >= 3));
    const expected = dense.priors.flatMap(({ sds, probability }) =>
      Array.from({ length: 8 }, (_, mask) => {
        const departs = [0, 0, 0, mask & 1, (mask >> 1) & 1, mask >> 2];
        const visits = patients.flatMap(({ times, values }, patient) =>
          [...times].map((time, visit) => ({
            patient,
            visit,
            value: values[visit],
            x: dense.row(time, Number(patient >= 3), departs[patient]).map((x, k) => x * sds[k]),
          })),
        );
        const covariance = visits.map((a) =>
          visits.map((b) => dot(a.x, b.x) + (a.patient === b.patient ? covariances[a.patient][a.visit][b.visit] : 0)),
        );
        const values = visits.map(({ value }) => value);
        return logMultivariateNormal(values, covariance) + Math.log(probability * denseSetPrior(sumOf(departs), 3));
      }),
    );
    expect(ours).toHaveLength(expected.length);
    ours.forEach((value, k) => expect(value - logScatterPrior(LOG_SCATTER)).toBeCloseTo(expected[k], 7));
    expect(sumOf(enumerate(grid))).toBeCloseTo(1, 12);
  });
});

test('simulated patients have the covariance that the likelihood assumes', () => {
  const times = [0, 0.05, 1, 5, 7];
  const random = new RandomStream(1, 'covariance');
  const scatter = scatterOf(LOG_SCATTER, 'external');
  const count = 20_000;
  const patients = Array.from({ length: count }, () => drawScatter(scheduleOf(WORLD, [{ times }]), scatter, random));
  const dense = denseMixture({ internal: [{ times: [2] }], external: [{ times: [5] }] }, SETTINGS);
  const covariance = dense.covariance(times, [...LOG_SCATTER], true);
  covariance.forEach((row, i) =>
    row.forEach((expected, j) => {
      const error = Math.sqrt((covariance[i][i] * covariance[j][j] + expected ** 2) / count);
      expect(Math.abs(mean(patients.map((values) => values[i] * values[j])) - expected)).toBeLessThan(4 * error);
    }),
  );
});

test('the scatter is recovered although half of the external patients depart', () => {
  const studies = simulated(
    2,
    300,
    Array.from({ length: 300 }, (_, k) => k % 2),
    8,
  );
  const design = designOf(mixtureSpec(studies, SETTINGS), studies);
  const { mode } = fitScatter(design, trialScatterFit(design).mode);
  const varianceAtEnd = ({ level, growth, slow, fast, noise }) => level + growth + slow + fast + noise;
  // Fitted as one group, the external variance at the end would be about five times as large.
  for (const study of ['internal', 'external']) {
    const ratio = varianceAtEnd(scatterOf(mode, study)) / varianceAtEnd(scatterOf(LOG_SCATTER, study));
    expect(Math.abs(Math.log(ratio))).toBeLessThan(0.25);
  }
});

test.each([
  ['nobody drifts', [0, 0, 0, 0, 0, 0, 0, 0]],
  ['half drift', [0, 0.6, 0, 0.6, 0, 0.6, 0, 0.6]],
  ['all drift', [0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5]],
])('the sampler agrees with enumeration when %s', (_, drifts) => {
  const studies = simulated(3, 15, drifts, 6);
  const spec = mixtureSpec(studies, SETTINGS);
  const design = designOf(spec, studies);
  const trial = trialScatterFit(design);
  const exact = drawAveraged(design, trial, 10_000, new RandomStream(1, 'exact'));
  const job = { chain: 0, burnIn: 200, iterations: 10_000, draws: 10_000 };
  const sampled = runChain(design, fitScatter(design, trial.mode), job, new RandomStream(1, 'chain'));
  drifts.forEach((__, patient) => {
    const inclusion = sumOf(exact.probabilities.filter((___, mask) => (mask >> patient) & 1));
    expect(Math.abs(mean(sampled.relevanceByBatch.map((batch) => batch[patient])) - inclusion)).toBeLessThan(0.02);
  });
  expect(Math.abs(mean(sampled.traces.studyDiffers) - exact.studyDiffers)).toBeLessThan(0.02);
  const [listed, drawn] = [exact, sampled].map(({ draws }) => summarise(trialCourse(spec, draws)(5)));
  expect(Math.abs(drawn.mean - listed.mean)).toBeLessThan(0.06 * listed.sd);
  expect(Math.abs(drawn.sd / listed.sd - 1)).toBeLessThan(0.06);
});
