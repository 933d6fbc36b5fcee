import { existsSync, readFileSync } from 'node:fs';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { cli, cliJson, scratchFolder } from '../support/cli.ts';
import { DOSSIER_PLAN, LATER_CUT } from '../support/dossier-plan.ts';
import { dossierOf } from '../support/dossier.ts';
import { projectWithData } from '../support/project.ts';
import { readSheets } from '../support/read-back.ts';

const scratch = scratchFolder();
const exporting = (name, ...flags) => [
  'export',
  '--project',
  scratch.path('p.base'),
  '--economic-model',
  '--out',
  scratch.path(name),
  ...flags,
];
beforeAll(async () => {
  const project = projectWithData(scratch.path('p.base'), LATER_CUT, { ...DOSSIER_PLAN, draws: 1000 });
  await dossierOf(project);
  project.close();
});
afterAll(scratch.remove);

test('the workbook has every scenario, shares that sum to 1, and draws paired by rank', async () => {
  cliJson(
    exporting(
      'model.xlsx',
      '--thresholds',
      '30,20',
      '--states',
      'Low,Middle,High',
      '--draws',
      '50',
      '--horizon',
      '20',
      '--waning',
      '5%',
    ),
  );
  const { Deterministic, Means, Scatters } = await readSheets(readFileSync(scratch.path('model.xlsx')));
  expect(Deterministic[0]).toEqual(['Scenario', 'Cycle', 'Years', 'Basis', 'Mean', 'Low', 'Middle', 'High']);
  const rowOf = (scenario, cycle) => Deterministic.find((row) => row[0] === scenario && row[1] === cycle);
  expect([rowOf('1. Base case', 7)[3], rowOf('2. Later plateau', 7)[3]]).toEqual(['assumed', 'extrapolated']);
  expect(rowOf('1. Base case', 20)[4]).toBeCloseTo(rowOf('1. Base case', 6)[4] * 0.95 ** 14, 8);
  for (const row of Deterministic.slice(1)) expect(row[5] + row[6] + row[7]).toBeCloseTo(1, 12);

  expect(Scatters.map((row) => row.slice(0, 2))).toEqual(Means.map((row) => row.slice(0, 2)));
  const ranking = (scenario, plateau) =>
    Means.filter((row) => row[0] === scenario)
      .sort((a, b) => a[plateau + 2] - b[plateau + 2])
      .map((row) => row[1]);
  expect(ranking(1, 6)).toHaveLength(50);
  expect(ranking(2, 8)).toEqual(ranking(1, 6));
});

test.each([
  [['--thresholds', '20,30', '--states', 'Low,High'], /make 3 health states \(Below 20; 20 to below 30; 30 or more\)/],
  [['--analysis', 'pooled'], /--analysis does not apply/],
])('a request that cannot be met is refused: %j', (flags, fault) => {
  const { status, stderr } = cli(exporting('refused.xlsx', ...flags));
  expect([status, existsSync(scratch.path('refused.xlsx'))]).toEqual([2, false]);
  expect(stderr).toMatch(fault);
});

test('a workbook too large for Excel is refused with the way out', async () => {
  const project = projectWithData(scratch.path('large.base'), LATER_CUT, {
    ...DOSSIER_PLAN,
    scenarios: [],
    draws: 3000,
  });
  await dossierOf(project);
  project.close();
  const flags = [
    '--draws',
    '3000',
    '--cycle',
    'week',
    '--horizon',
    '110',
    '--economic-model',
    '--out',
    scratch.path('large.xlsx'),
  ];
  expect(cli(['export', '--project', project.path, ...flags]).stderr).toMatch(
    /too large for Excel. Choose a longer cycle.*at most 2,6\d\d draws/,
  );
});
