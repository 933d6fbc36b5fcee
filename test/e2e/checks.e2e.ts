import { cliJson } from '../support/cli.ts';
import { trialRows } from '../support/trial.ts';
import { expect, test } from './fixtures.ts';

test('each check runs from its screen, and reaches the appendix', async ({ launch, savedRun }) => {
  const { path, result } = savedRun(trialRows({ internal: 8, external: 3 }));
  const app = await launch(path);
  const { page } = app;
  await app.go('Checks');
  const checks = [
    ['Sensitivity', /Each variation/],
    ['Backtest', /Predicted mean/],
    ['Influence', /Each patient’s influence/],
    [
      'Tipping point',
      /Each shift/,
      () => app.type('is above', String(Math.floor(result.analyses.averaged.trend[6].lower))),
    ],
    ['Comparators', /Each method/],
    [
      'Thresholds and waning',
      /shares at each cycle/,
      () => app.choose('Waning after the plateau', 'A yearly percentage'),
    ],
  ];
  for (const [tab, table, fill] of checks) {
    await app.tab(tab);
    await fill?.();
    await app.button('Run this check').click();
    expect((await app.rowsOf(table)).length).toBeGreaterThan(2);
  }
  const { cycles } = cliJson(['check', 'projection', '--waning', '5%', '--project', path]).runs[0].result;
  expect((await app.rowsOf(/shares at each cycle/))[20][4]).toContain(cycles[20].above[1].mean.toFixed(3));
  await app.expectAccessible();

  await app.go('Export');
  for (const [title] of checks) await expect(page.getByRole('region', { name: 'Preview' })).toContainText(`. ${title}`);
});
