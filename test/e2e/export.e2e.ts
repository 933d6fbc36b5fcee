import { readFileSync } from 'node:fs';
import { readSheets, readWordText } from '../support/read-back.ts';
import { expect, test } from './fixtures.ts';

test('a signed Word appendix, a redacted preview and draws come out of the Export screen', async ({
  launch,
  savedRun,
  scratch,
}) => {
  const { path, result } = savedRun();
  const estimate = result.analyses.averaged.trend[6].mean.toFixed(3);
  const app = await launch(path);
  const { page } = app;
  await app.sign('Test signer', 'correct horse');
  await app.go('Export');
  await app.type('Decimals of the outcome', '3');
  const preview = page.getByRole('region', { name: 'Preview' });
  await expect(preview).toContainText(estimate);

  const word = scratch.write('appendix.docx', 'an older file');
  await app.choosePath(word, app.button('Save as Word'));
  await app.agreeToReplace();
  await expect(page.getByText(`Saved ${word}`)).toBeVisible();
  expect(await readWordText(readFileSync(word))).toMatch(new RegExp(`Signed by Test signer as author.*${estimate}`));

  await app.tick('Confidential: The long-term trend');
  await app.tick('Redact what is confidential');
  await expect(preview).toContainText('[Redacted]');
  await expect(preview).not.toContainText(estimate);

  await app.tab('Economic model');
  await app.type('Levels between the health states', '20; 30');
  await app.type('Names of the states, from the lowest', 'Low; Middle; High');
  await expect(page.getByRole('row', { name: 'Middle 20 to below 30' })).toBeVisible();
  await expect(page.getByText(/Outside the signed run: changed at export. Levels: 20, 30/)).toBeVisible();
  await app.tick('Mark it as confidential');
  await app.choosePath(scratch.path('model.xlsx'), app.button('Save the model’s inputs as Excel'));
  await expect(page.getByText(/Saved .*model\.xlsx/)).toBeVisible();
  const { Model, Deterministic } = await readSheets(readFileSync(scratch.path('model.xlsx')));
  expect([Model[1][0], Model[2][0]]).toEqual([
    expect.stringMatching(/^CONFIDENTIAL/),
    expect.stringMatching(/^Outside/),
  ]);
  expect(Deterministic[7][4].toFixed(3)).toBe(estimate);

  await page.getByText('One run’s draws').click();
  await app.choose('Cycle length', 'Six months', page.locator('details'));
  await expect(page.getByRole('columnheader', { name: 'half_year_60_assumed' })).toBeVisible();
  await app.choosePath(scratch.path('draws.xlsx'), app.button('Save draws as Excel'));
  await expect(page.getByText(/Saved .*draws\.xlsx/)).toBeVisible();
  expect((await readSheets(readFileSync(scratch.path('draws.xlsx')))).Draws).toHaveLength(1001);
  await app.go('Audit');
  await expect(page.getByText('Exported 1000 draws of run 1 to draws.xlsx')).toBeVisible();

  await page.getByRole('link', { name: 'Help with this screen' }).click();
  await expect(app.heading('Verifying')).toBeInViewport();
  await page.getByRole('textbox', { name: 'Search the manual' }).fill('tipping point');
  await app.expectAccessible();
  await page.getByRole('link', { name: 'Checks: Tipping point' }).click();
  await expect(app.heading('Tipping point')).toBeInViewport();
});
