import { cliJson } from '../support/cli.ts';
import { csvOf, trialRows } from '../support/trial.ts';
import { expect, test } from './fixtures.ts';

test('a new project runs both models side by side, and the analyst chooses the base case', async ({
  launch,
  scratch,
}) => {
  const path = scratch.path('new.base');
  const app = await launch();
  const { page } = app;
  await app.newProject(path);
  await app.addFile('Both studies', 'own.csv', csvOf(trialRows()));
  await app.button('Confirm and go on').click();
  await page.getByRole('combobox', { name: 'Model', exact: true }).press('ArrowDown');
  await expect(page.getByRole('option')).toHaveText(['Published', 'Mixture']);
  await page.keyboard.press('Escape');

  await app.run();
  await expect(page.getByText('The base case uses the published model.')).toBeVisible();
  const sideBySide = await app.rowsOf(/Both models/);
  await app.expectAccessible();

  await app.button('Make the mixture model the base case').click();
  await expect(page.getByText('The base case is the mixture model.')).toBeVisible();
  await app.run();
  await expect(page.getByText('The base case uses the mixture model.')).toBeVisible();
  await expect(page.getByText(/The probability that the whole external study departs/)).toBeVisible();
  expect(await app.rowsOf(/Both models/)).toEqual(sideBySide);
  await app.tab('Borrowing');
  await expect(page.getByRole('img', { name: /beside that of the patients who depart/ })).toBeVisible();
  await app.expectAccessible();

  await app.go('Checks');
  await app.tab('Engine cross-check');
  await expect(page.getByText(/has no second engine/)).toBeVisible();

  await app.go('Plan');
  await app.type('Prior chance that the study differs', '0.4');
  await app.go('Run');
  await app.tick('Run the published model beside it');
  await app.button('Run the analysis').click();
  await expect(page.getByText(/from a prior of 40%/)).toBeVisible();
  await expect(app.button('Run the published model beside it')).toBeVisible();
  const { runs } = cliJson(['runs', '--project', path]);
  expect(runs.map(({ parentId }) => parentId)).toEqual([null, 1, null, 3, null]);
  expect(runs[2].resultHash).toBe(runs[1].resultHash);
});
