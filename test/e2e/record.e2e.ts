import { readFileSync } from 'node:fs';
import { cliJson } from '../support/cli.ts';
import { csvOf, trialRows } from '../support/trial.ts';
import { expect, test } from './fixtures.ts';

test('lock, run, depart with a reason, sign and verify', async ({ launch, scratch }) => {
  const app = await launch();
  const { page } = app;
  await app.newProject(scratch.path('locked.base'));
  await app.addFile('Both studies', 'trial.csv', csvOf(trialRows({ visits: 30 })));
  await app.button('Confirm and go on').click();
  await app.button('Lock the plan').click();
  await expect(page.getByText('before any run')).toBeVisible();
  await app.run();
  await expect(page.getByText('Pre-specified')).toBeVisible();

  await app.go('Plan');
  await app.type('Plateau time (years)', '8');
  await app.type('Why not the default?', 'The committee asked for it');
  await app.go('Run');
  await expect(app.button('Run the analysis')).toBeDisabled();
  await app.type('Reason for the departure', 'Clarification question B4');
  await app.run();
  await expect(page.getByText('in Plateau time: Clarification question B4')).toBeVisible();
  await app.sign('Test signer', 'correct horse');

  await app.go('Audit');
  await app.tick('Also compute every run again');
  await app.button('Verify').click();
  await expect(page.getByText(/No fault found in \d+ events, 4 runs and 1 signature/)).toBeVisible();
  expect((await app.rowsOf('Runs computed again')).map((row) => row[1])).toEqual(new Array(4).fill('Identical'));
  await expect(
    page.getByText(cliJson(['verify', '--project', scratch.path('locked.base')]).fingerprint).first(),
  ).toBeVisible();
  await app.type('Fingerprint from a printout (optional)', 'f'.repeat(16));
  await app.button('Verify').click();
  await expect(page.getByRole('alert')).toContainText('nowhere in this trail');

  await app.type('Search', 'set plateau');
  await expect(page.locator('table[aria-label="Audit trail"] > tbody > tr')).toHaveText([/6 → 8/]);
  await app.type('Search', 'no such words');
  await expect(page.getByText('No event matches.')).toBeVisible();
  await app.type('Search', 'plateau time (years): 6');
  await page.getByText('Plateau time (years): 6 → 8').click();
  expect(await app.rowsOf(/What event/)).toEqual([['Plateau time (years)', '6', '8']]);
  await app.type('Search', '');
  await app.choose('Lineage of', 'Run 3: Analysis');
  const trail = page.getByRole('table', { name: 'Audit trail' });
  await expect(trail.locator('tbody tr').first()).toContainText('Imported trial.csv');
  await app.choosePath(scratch.path('trail.csv'), app.button('Save as CSV'));
  await expect(page.getByText(/Saved .*trail\.csv/)).toBeVisible();
  expect(readFileSync(scratch.path('trail.csv'), 'utf8')).toContain('Test signer signed run 3 as author');
});
