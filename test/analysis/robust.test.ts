import { expect, test } from 'vitest';
import { resolvePlan } from '../../core/analysis/plan.ts';
import { prepareProblem } from '../../core/analysis/prepare-problem.ts';
import { analysisTasks } from '../../core/analysis/tasks.ts';
import { standardDeviation } from '../../core/math/summary.ts';
import { analyse } from '../support/analyse.ts';
import { noisyPatients, rowsOf } from '../support/noisy-patients.ts';
import { QUICK_PLAN, trialRows } from '../support/trial.ts';

const studies = { internal: noisyPatients({ count: 40 }), external: noisyPatients({ count: 2, visits: 24, seed: 2 }) };
const rows = [...rowsOf('internal', studies.internal), ...rowsOf('external', studies.external)];
const ROBUST = { ...QUICK_PLAN, model: 'robust' };

test('patient effects and noise get a warning under the published model, and are fitted by the robust one', async () => {
  const published = (await analyse(rows)).result;
  const robust = (await analyse(rows, ROBUST)).result;
  expect(published.warnings[published.warningCodes.indexOf('robust-suggested')]).toMatch(/lasting patient effect/);
  expect(published.model).not.toHaveProperty('robust');
  expect(robust.warningCodes).not.toContain('robust-suggested');

  const { estimated, ...settings } = robust.model.robust;
  expect(estimated).toEqual({ subjectShare: true, noiseShare: true, knotYears: true });
  expect(settings.subjectShare).toBeCloseTo(published.residualShares.subjectShare, 3);
  expect(settings.knotYears).toBe(Math.max(...studies.internal.map(({ times }) => times.at(-1))));
  for (const { observed, lower, upper } of ['patientSpread', 'visitChange'].map(
    (key) => robust.predictiveCheck.internal[key],
  ))
    expect(lower < observed && observed < upper).toBe(true);
  // Nothing but the prior, of SD 100, holds the departure after the knot.
  expect(robust.analyses.none.parameters.d1.sd / 100).toBeCloseTo(1, 1);

  const given = (await analyse(rows, { ...ROBUST, robust: settings })).result;
  expect(given.resultHash).toBe(robust.resultHash);
  expect(Object.values(given.model.robust.estimated)).toEqual([false, false, false]);
});

test('with no shares and no room after the knot, the robust model is the published one', async () => {
  const robust = { subjectShare: 0, noiseShare: 0, knotYears: 6 };
  const plain = await analyse(rows);
  const same = await analyse(rows, { ...ROBUST, robust });
  same.logEvidence.joint.forEach((value, mask) => expect(value).toBeCloseTo(plain.logEvidence.joint[mask], 2));
  expect((await analyse(rows, { ...QUICK_PLAN, robust })).result.resultHash).toBe(plain.result.resultHash);
});

test('impossible or unknowable shares are refused with the cure', () => {
  expect(() => resolvePlan({ robust: { subjectShare: 0.7, noiseShare: 0.3 } })).toThrow(/"robust".*less than 1/);
  const lone = { ...studies, internal: studies.internal.slice(0, 1) };
  expect(() => prepareProblem(lone, resolvePlan(ROBUST))).toThrow(/too few patients.*Give "robust.subjectShare"/);
});

test('a selection that the data hardly moved gets a warning', async () => {
  // Visits on the plateau say next to nothing of the first two years, once ρ is as good as known.
  const late = ([study, , time]) => study === 'internal' || time > 6;
  const plan = { ...ROBUST, prior: { levelVariance: 10_000, logRhoVariance: 0.001 } };
  const { result } = await analyse(trialRows({ external: 2, visits: 60, externalYears: 12 }).filter(late), plan);
  expect(result.selection.information).toMatchObject({ hardlyMoved: true, isLowerBound: false });
  expect(result.warnings[result.warningCodes.indexOf('selection-uninformative')]).toMatch(/not present.*safeguard/);
});

test.each([QUICK_PLAN, ROBUST])('a power prior runs from no borrowing to pooling', (plan) => {
  const external = noisyPatients({ count: 16, visits: 30, seed: 2 });
  const { problem } = prepareProblem({ ...studies, external }, resolvePlan(plan));
  const everyone = [...external.keys()];
  const draw = (members, externalWeight) =>
    analysisTasks.draw(
      { ...problem, externalWeight },
      { requests: [{ members, count: 2000, stream: 'power' }], level: 0, onFineGrid: true },
    );
  expect(draw(everyone, 0)).toEqual(draw([], undefined));
  expect(draw(everyone, 1)).toEqual(draw(everyone, undefined));
  const [none, half, pooled] = [0, 0.5, 1].map((weight) => draw(everyone, weight));
  const spread = ({ mu0 }) => standardDeviation(mu0);
  expect(spread(none) > spread(half) && spread(half) > spread(pooled)).toBe(true);
  expect(() => draw(everyone, 1.5)).toThrow(/weight/);
});

test('a weight near 0 comes near no borrowing, and its draws are finite', () => {
  const { problem } = prepareProblem(studies, resolvePlan(QUICK_PLAN));
  const [none, faint] = [0, 1e-6].map((externalWeight) =>
    analysisTasks.draw(
      { ...problem, externalWeight },
      { requests: [{ members: [0, 1], count: 300, stream: 'power' }], level: 0, onFineGrid: false },
    ),
  );
  expect(standardDeviation(faint.mu0) / standardDeviation(none.mu0)).toBeCloseTo(1, 0.7);
  expect(faint.sigmaExternal.every(Number.isFinite)).toBe(true);
});

test('a patient counted twice at half weight is that patient once', () => {
  const [patient] = studies.external;
  const { problem } = prepareProblem({ ...studies, external: [patient, patient] }, resolvePlan(QUICK_PLAN));
  const evidence = (mask, externalWeight) =>
    analysisTasks.evidence({ ...problem, externalWeight }, { masks: [mask], level: 0 })[0];
  for (const part of ['joint', 'external']) expect(evidence(3, 0.5)[part]).toBeCloseTo(evidence(1, 1)[part], 8);
});
