import { cliJson } from '../support/cli.ts';
import { trialRows } from '../support/trial.ts';
import { expect, test } from './fixtures.ts';

test('each check runs from its screen, and reaches the appendix', async ({ launch, savedRun }) => {
  const { path, result } = savedRun(trialRows({ internal: 8, external: 3 }));
  const app = await launch(path);
  const { page } = app;
  await app.button('Run the mixture model beside it').click();
  const [, mixture] = (await app.rowsOf(/Both models/))[6].slice(1);
  await app.go('Results');
  await expect(page.getByText(`Under the mixture model, the Averaged estimate for year 6 is ${mixture}`)).toBeVisible();
  await app.go('Checks');
  const checks = [
    ['Sensitivity', /Each variation/],
    ['Backtest', /Predicted mean/],
    ['Influence', /Each patient’s influence/],
    [
      'Tipping point',
      /Each shift/,
      () => app.type('the level', String(Math.floor(result.analyses.averaged.trend[6].lower))),
    ],
    ['Comparators', /Each method/],
    [
      'Thresholds and waning',
      /shares at each cycle/,
      async () => {
        await app.choose('Waning after the plateau', 'A yearly percentage');
        await app.button('Run this check').click();
        await expect(page.getByText('The plan does not say which values are better')).toBeVisible();
        await app.choose('As it wanes, the outcome', 'Goes down: higher is better');
      },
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

  await app.go('History');
  await app.button(/^Show \d+ scenarios and checks/).click();
  await app
    .button(/^Open run/)
    .last()
    .click();
  await expect(page.getByRole('tab', { name: 'Thresholds and waning' })).toHaveAttribute('aria-selected', 'true');

  await app.go('Export');
  for (const [title] of checks) await expect(page.getByRole('region', { name: 'Preview' })).toContainText(`. ${title}`);
});

test('the paper’s chains run from the plan, show their convergence, and are set beside the exact engine', async ({
  launch,
  savedRun,
}) => {
  const app = await launch(savedRun(trialRows({ internal: 8, external: 3 })).path);
  await app.go('Plan');
  await app.page.getByText('Priors and computation').click();
  await app.choose('Engine', 'The paper’s chains');
  await app.type('Chains', '2');
  await app.button('More models').click();
  await app.choose('Model', 'Robust');
  await expect(app.page.getByRole('textbox', { name: 'Patient share' })).toBeVisible();
  await app.run();
  await app.tab('Details');
  expect(await app.rowsOf('Selection across 2 chains')).toHaveLength(3);
  await expect(app.page.getByRole('img', { name: /trace/i }).first()).toBeVisible();
  await app.go('Checks');
  await app.tab('Engine cross-check');
  await app.button('Run this check').click();
  expect(await app.rowsOf('Inclusion probabilities by each engine')).toHaveLength(3);
});
