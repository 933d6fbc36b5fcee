import { readFileSync } from 'node:fs';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { cli, cliJson, scratchFolder } from '../support/cli.ts';
import { denseBasis, dot } from '../support/dense.ts';
import { projectWithData, runDraft, SMALL_PLAN } from '../support/project.ts';
import { officeParts, readSheets } from '../support/read-back.ts';
import { trialRows } from '../support/trial.ts';

const scratch = scratchFolder();
let result;

beforeAll(async () => {
  const project = projectWithData(scratch.path('p.base'), trialRows({ visits: 30 }), {
    ...SMALL_PLAN,
    standardise: { untilWeek: 20 },
    draws: 4000,
  });
  ({ result } = await runDraft(project));
  project.close();
});
afterAll(scratch.remove);

function exported(name, ...flags) {
  cliJson(['export', '--project', scratch.path('p.base'), '--out', scratch.path(name), '--overwrite', ...flags]);
  return readFileSync(scratch.path(name));
}

function csvDraws(...flags) {
  const [names, ...rows] = String(exported('d.csv', ...flags))
    .trim()
    .split('\r\n')
    .map((line) => line.split(','));
  return rows.map((row) => Object.fromEntries(names.map((name, k) => [name, row[k] === '' ? null : Number(row[k])])));
}

function quantile(values, probability) {
  const sorted = values.toSorted((a, b) => a - b);
  const position = probability * (values.length - 1);
  return sorted[Math.floor(position)] + (position % 1) * (sorted[Math.ceil(position)] - sorted[Math.floor(position)]);
}

test('the quantiles of all the draws are those of the tables, and of the usual 1,000 within Monte Carlo error', () => {
  const all = csvDraws('--draws', '4000');
  const usual = csvDraws();
  expect(usual).toHaveLength(1000);
  result.analyses.averaged.trend.forEach((point, year) => {
    for (const [key, probability] of Object.entries({ lower: 0.025, median: 0.5, upper: 0.975 })) {
      const of = (rows) =>
        quantile(
          rows.map((row) => row[`year_${year}`]),
          probability,
        );
      expect(of(all)).toBeCloseTo(point[key], 9);
      // A quarter of the draws have twice the standard error.
      expect(Math.abs(of(usual) - point[key])).toBeLessThan(
        4 * 2 * result.analyses.averaged.monteCarloError[year][key],
      );
    }
  });
});

test('each row is the curve of its own parameters, and years past the plateau are labelled', () => {
  const rows = csvDraws('--cycle', 'week', '--horizon', '7', '--draws', '20', '--analysis', 'pooled');
  for (const row of rows) {
    for (const week of [0, 30, 200, 313]) {
      const basis = denseBasis((7 * week) / 365.25, row.turningPoint, 6);
      expect(row[`week_${week}`]).toBeCloseTo(dot(basis, [row.mu0, row.mu1, row.mu2, row.m0, row.m1]), 9);
    }
    expect(row.week_314_assumed).toBeCloseTo(row.mu2, 9);
  }
});

test('waning and thresholds reach the draws', () => {
  const [percent] = csvDraws('--waning', '10%', '--draws', '1');
  expect(percent.year_9_assumed).toBeCloseTo(percent.year_6 * 0.9 ** 3, 9);
  const [floor] = csvDraws('--waning', '2@16', '--draws', '1');
  expect([floor.year_11_assumed, floor.year_30_assumed]).toEqual([
    expect.closeTo((floor.year_6 + 2) / 2, 9),
    expect.closeTo(2, 12),
  ]);
  // One standard deviation below the mean: pnorm(1) = 0.8413447.
  const [share] = csvDraws('--threshold', String(floor.year_6 - floor.sigmaInternal), '--draws', '1');
  expect(share.year_6).toBeCloseTo(0.8413447, 7);
  expect(
    cli(['export', '--project', scratch.path('p.base'), '--out', scratch.path('x.csv'), '--waning', '2@5']).status,
  ).toBe(2);
});

test('the workbook and CODA hold the same draws as the CSV', async () => {
  const flags = ['--draws', '150', '--cycle', 'quarter', '--horizon', '8', '--analysis', 'none'];
  const rows = csvDraws(...flags);
  const workbook = exported('d.xlsx', ...flags);
  const sheets = await readSheets(workbook);
  expect(sheets.Draws).toEqual([Object.keys(rows[0]), ...rows.map(Object.values)]);
  expect(sheets.About.flat().join(' ')).toMatch(/DRAFT.*an assumption, not an estimate/);
  expect(officeParts(workbook)['xl/workbook.xml']).toContain('<definedName name="Curve_draws">Draws!$L$2:$AR$151');
  expect(exported('again.xlsx', ...flags).equals(workbook)).toBe(true);

  const lines = String(exported('d.coda', ...flags))
    .trim()
    .split('\n')
    .map((line) => line.split('\t')[1]);
  const index = readFileSync(scratch.path('d-index.txt'), 'utf8')
    .trim()
    .split('\n')
    .map((line) => line.split('\t'));
  expect(index.map(([name]) => name)).toEqual(Object.keys(rows[0]).slice(1));
  for (const [name, from, to] of index)
    expect(lines.slice(from - 1, to)).toEqual(rows.map((row) => String(row[name] ?? 'NA')));
});

test('a negative number after a flag is its value', () => {
  expect(csvDraws('--threshold', '-1000', '--horizon', '1')[0].year_1).toBe(1);
});
