import { csvOf, trialRows } from '../support/trial.ts';
import { expect, test } from './fixtures.ts';

test('a user’s own file is run, compared and reopened, and a hostile name stays text', async ({ launch, scratch }) => {
  const hostile = '<img src=x onerror=alert(1)>';
  const rows = trialRows().map(([study, subject, ...rest]) => [study, subject === 'E1' ? hostile : subject, ...rest]);
  let app = await launch();
  await app.newProject(scratch.path('own.base'));
  await app.addFile('Both studies', 'own.csv', csvOf(rows));
  await app.button('Confirm and go on').click();
  await app.page.getByRole('switch', { name: 'Standardise' }).press('Enter');
  await expect(app.page.getByLabel('Why not the default?')).toBeVisible();
  await app.run();
  await app.tab('Borrowing');
  await app.page.getByRole('radio', { name: hostile }).check();
  const plot = app.page.getByRole('img', { name: /The patient beside/ });
  await expect(plot).toContainText(hostile);
  const visit = await plot.locator('path[transform^="matrix(3"]').nth(-2).boundingBox();
  await app.page.mouse.move(visit.x + 2, visit.y + visit.height / 2);
  await expect(app.page.getByRole('tooltip')).toContainText(hostile);
  await expect(app.page.locator('main img')).toHaveCount(0);

  await app.go('Plan');
  await app.type('Plateau time (years)', '7,5');
  await expect(app.page.getByRole('alert')).toContainText('was not taken');
  await app.type('Plateau time (years)', '7');
  await expect(app.button('Reset Plateau time (years)')).toBeVisible();
  await app.run();
  await app.close();

  app = await launch();
  await app.button('own').click();
  await expect(app.page.getByText(/At year 7, the mean/)).toBeVisible();
  await app.go('History');
  await app.tick('Compare run 1');
  await app.tick('Compare run 3');
  expect(await app.rowsOf('What differs in the inputs')).toEqual([['Plateau time (years)', '6', '7']]);
  expect((await app.rowsOf('Inclusion probabilities'))[0][0]).toBe(hostile);
  await app.button('New plan from run 1').click();
  await expect(app.page.getByRole('textbox', { name: 'Plateau time (years)' })).toHaveValue('6');
});

test('a run can be cancelled, and goes on through a reload', async ({ launch, scratch }) => {
  const app = await launch();
  await app.newProject(scratch.path('long.base'));
  await app.addFile('Both studies', 'long.csv', csvOf(trialRows({ external: 14, relevant: 3, visits: 30 })));
  await app.go('Run');
  await app.button('Run the analysis').click();
  await app.button('Cancel').click();
  await expect(app.page.getByText(/Cancelled\./)).toBeVisible();

  await app.button('Run the analysis').click();
  await expect(app.page.getByText(/Screening|Refining/)).toBeVisible();
  await app.page.reload();
  await expect(app.page.getByRole('progressbar', { name: 'Analysis' })).toBeVisible();
  await expect(app.heading('The long-term trend')).toBeVisible({ timeout: 180_000 });
  await app.go('History');
  expect(await app.rowsOf('Runs')).toHaveLength(1);
  await expect(app.page.getByText('cancelled', { exact: true })).toBeVisible();
});

test('no screen has a serious accessibility finding, in either theme', async ({ launch, savedRun }) => {
  const app = await launch(savedRun().path);
  await expect(app.heading('The long-term trend')).toBeVisible();
  const screens = await app.page.getByRole('navigation', { name: 'Screens' }).getByRole('link').allTextContents();
  // A theme changes nothing but colours.
  for (const [nextTheme, rules] of [['Dark theme'], ['Light theme', ['color-contrast', 'link-in-text-block']]]) {
    for (const screen of screens) {
      await app.go(screen.trim());
      await expect(app.page.getByRole('status', { name: 'Loading' })).toHaveCount(0);
      await app.expectAccessible(rules);
    }
    await app.go('Results');
    await app.tab('Borrowing');
    await app.button('Sign').click();
    await app.expectAccessible(rules);
    await app.page.keyboard.press('Escape');
    await app.expectAccessible(rules);
    await app.button(nextTheme).click();
  }
});
