import { beforeAll, expect, test } from 'vitest';
import { analysisComputation } from '../../core/analysis/analysis-computation.ts';
import { borderlineSelection } from '../../core/analysis/models/hermite/chains/warnings.ts';
import { resolvePlan } from '../../core/analysis/plan.ts';
import { ANALYSIS_NAMES } from '../../core/analysis/result.ts';
import { buildDataSet } from '../../core/data/data-set.ts';
import { worded } from '../../core/messages/message.ts';
import { crossCheckBlocks } from '../../core/report/checks/cross-check.ts';
import { computationBlocks } from '../../core/report/sections/computation.ts';
import { inlineWork } from '../support/analyse.ts';
import { BRIEF_CHAINS, BRIEF_FIRST_STEP, expectFinite, expectSameTrends, tableIn, textOf } from '../support/engines.ts';
import { csvOf, QUICK_PLAN, sourceOf, trialRows } from '../support/trial.ts';

const rows = trialRows({ external: 3, visits: 20 });

async function stored(changes, work = inlineWork(), someRows = rows) {
  const plan = resolvePlan({ ...QUICK_PLAN, draws: 4000, ...changes });
  const data = () => buildDataSet([sourceOf(csvOf(someRows))], plan);
  return { plan, ...(await analysisComputation.compute({ plan, data }, work)) };
}
const byChains = (mcmc, changes = {}, ...more) => stored({ engine: 'mcmc', mcmc, ...changes }, ...more);

let exact, pajor, harmonic;
beforeAll(async () => {
  [exact, pajor, harmonic] = [
    await stored({}),
    await byChains({ estimator: 'pajor' }),
    await byChains({ iterations: 4000 }),
  ];
});

test('the defaults are the paper’s, and are written only into plans that use them', () => {
  expect(resolvePlan({ engine: 'mcmc' }).mcmc).toEqual({
    chains: 4,
    estimator: 'harmonic',
    evidenceDraws: 4000,
    evidenceBurnIn: 1000,
    subsetDraws: 1000,
    iterations: 10_000,
    thin: 10,
    burnIn: 1000,
  });
  expect(Object.keys(resolvePlan({}))).toEqual([
    'model',
    'engine',
    'plateauYears',
    'standardise',
    'prior',
    'seed',
    'draws',
  ]);
  expect(() => resolvePlan({ mcmc: { iterations: 100 } })).toThrow(
    /"mcmc": "iterations" must be at least 20 times "thin"/,
  );
});

test('settings of the chains do not touch an exact run', async () => {
  expect((await stored({ mcmc: { chains: 9 }, subsets: { chains: 9 } })).result.resultHash).toBe(
    exact.result.resultHash,
  );
});

test('with Pajor’s estimator, the chains give the exact engine’s selection and all four analyses', () => {
  expectSameTrends(exact.result, pajor.result, ANALYSIS_NAMES);
  pajor.result.selection.inclusion.forEach((p, k) =>
    expect(Math.abs(p - exact.result.selection.inclusion[k])).toBeLessThan(0.04),
  );
  expect(pajor.result.chains.selectionMean).toEqual([1, 1, 0]);
  expect(pajor.streams).toEqual(['chain/1', 'chain/2', 'chain/3', 'chain/4']);
  expect(pajor.arrays.logEvidence.joint[3]).toBeCloseTo(exact.arrays.logEvidence.joint[3], 1);
  expect(textOf(crossCheckBlocks(exact, pajor))).toMatch(
    /agree on Pooled and No borrowing[^]*select the same patients/,
  );
});

test('the robust model runs in both engines alike', async () => {
  const robust = { model: 'robust', robust: { subjectShare: 0.2, noiseShare: 0.1 } };
  const first = await stored(robust);
  const second = await byChains({ ...BRIEF_FIRST_STEP, iterations: 5000, thin: 5 }, robust);
  expectSameTrends(first.result, second.result, ['pooled', 'none']);
  expect(textOf(crossCheckBlocks(exact, second))).toMatch(
    /cannot check each other: they differ in model.name, model.robust/,
  );
});

test('the harmonic mean flatters every subset, and the cross-check says where that shows', () => {
  expect(harmonic.arrays).not.toHaveProperty('logEvidence');
  const { joint, external } = exact.arrays.logEvidence;
  expect(harmonic.arrays.logPredictive.mean[0]).toBeGreaterThan(joint[0] - external[0] + 5);
  expect(harmonic.result.warningCodes).toContain('harmonic-mean');
  const blocks = crossCheckBlocks(exact, harmonic);
  expect(textOf(blocks)).toMatch(/agree on Pooled and No borrowing[^]*known fault of the harmonic mean/);
  expect(tableIn(blocks, 'CrossCheckInclusion').rows[0].slice(0, 3)).toEqual([
    'E1',
    ...[exact, harmonic].map(({ result }) => result.selection.inclusion[0]),
  ]);
  expectFinite(blocks);
});

test('every reported quantity is diagnosed, and its Monte Carlo error comes from the chains', () => {
  for (const name of ANALYSIS_NAMES) {
    const { trend, parameters, monteCarloError } = pajor.result.analyses[name];
    const diagnoses = pajor.result.chains.diagnostics[name];
    expect(diagnoses.map(({ quantity, year }) => year ?? quantity)).toEqual([
      ...trend.map(({ year }) => year),
      'turningPoint',
      'logRho',
      ...Object.keys(parameters),
    ]);
    expect(monteCarloError[3]).toEqual({ year: 3, ...diagnoses[3].monteCarloError });
  }
  const blocks = computationBlocks(pajor);
  expect(blocks.map(({ figure }) => figure?.id)).toEqual(
    expect.arrayContaining(['trace-selected-trend6', 'ranks-selected-turningPoint']),
  );
  expect(tableIn(blocks, 'ChainSelection').rows[2].slice(0, 3)).toEqual(['E3', 0, 0]);
  expectFinite([pajor.result, blocks, computationBlocks(exact)]);
});

test('short chains and a lone chain get warnings that name the cure', async () => {
  const { result, plan } = await byChains({ ...BRIEF_CHAINS, chains: 1 });
  expect(result.warnings.join('\n')).toMatch(
    /not converged[^]*Raise "mcmc.iterations" to \d+[^]*Set "mcmc.chains" to 4/,
  );
  expectFinite([result, computationBlocks({ result, plan })]);
});

test('chains that choose differently are pooled, and the warning blames the choice', async () => {
  const { result } = await byChains({ ...BRIEF_CHAINS, chains: 12 });
  const { selectionMean, selectionSd, distinctChoices } = result.chains;
  expect(distinctChoices).toBeGreaterThan(1);
  selectionMean.forEach((p, k) => expect(selectionSd[k]).toBeCloseTo(Math.sqrt((p * (1 - p) * 12) / 11), 12));
  expect(result.warnings[result.warningCodes.indexOf('chains-disagree')]).toMatch(
    /12 chains chose \d different subsets.*"pajor"/,
  );
});

test('row order changes no number, and each patient keeps its own', async () => {
  const plain = await byChains(BRIEF_CHAINS);
  const reversed = await byChains(BRIEF_CHAINS, {}, inlineWork(), rows.toReversed());
  expect(reversed.result.resultHash).toBe(plain.result.resultHash);
  expect(reversed.result.chains.selectionMean).toEqual(plain.result.chains.selectionMean.toReversed());
  expect(reversed.arrays.logPredictive.mean[4]).toBe(plain.arrays.logPredictive.mean[1]);
});

test('each chain reports its progress, and the checkpoints of one problem never serve another', async () => {
  const saved = new Map();
  const parts = new Set();
  const work = inlineWork().with({
    checkpoints: { load: (part) => saved.get(part), save: (part, output) => saved.set(part, output) },
    onProgress: (progress) =>
      progress.parts?.forEach(({ name, fraction }) => fraction > 0 && fraction < 1 && parts.add(name)),
  });
  await byChains(BRIEF_CHAINS, {}, work);
  expect([...parts]).toEqual(['Chain 1', 'Chain 2']);
  const other = await byChains(BRIEF_CHAINS, { plateauYears: 7 }, work);
  expect(saved.size).toBe(4);
  expect(other.result.resultHash).toBe((await byChains(BRIEF_CHAINS, { plateauYears: 7 })).result.resultHash);
});

test.each([
  ['one value that never changes', (row) => [row[1] === 'E1' ? row.with(3, 1) : row]],
  ['a single visit', (row) => (row[1] !== 'E1' || row[2] === 0 ? [row] : [])],
  ['values far beyond the prior', (row) => [row.with(3, row[3] * 1e4)]],
  ['one external patient', (row) => (row[0] === 'internal' || row[1] === 'E1' ? [row] : [])],
])('awkward data still give finite numbers by chains: %s', async (_, change) => {
  const mcmc = { ...BRIEF_CHAINS, estimator: 'pajor', evidenceDraws: 400 };
  const run = await byChains(mcmc, {}, inlineWork(), rows.flatMap(change));
  expectFinite([run.result, computationBlocks(run)]);
  expect(run.arrays.logEvidence.joint.every(Number.isFinite)).toBe(true);
});

test('many patients selected by a hair get a warning', () => {
  const warningFor = (count, probability) =>
    borderlineSelection({ fit: { inclusion: Array(count).fill(probability) } });
  expect(worded(warningFor(40, 0.53))).toMatch(/40 patients.*Quote "averaged"/);
  expect([warningFor(40, 0.8), warningFor(12, 0.53)]).toEqual([undefined, undefined]);
});
