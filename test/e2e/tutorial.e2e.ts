import { mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { APP_EXAMPLE, APP_EXAMPLE_PLAN, cliJson, ROOT } from '../support/cli.ts';
import { expect, test } from './fixtures.ts';

const MANUAL_PICTURES = join(ROOT, 'docs/images');

// The only test that runs the whole example in the app. `npm run screenshots` keeps its pictures for the manual.
test('the example becomes a signed dossier in at most ten clicks, with results that equal the command line’s', async ({
  launch,
  scratch,
}, { config }) => {
  test.slow();
  const pictures = config.updateSnapshots === 'all' ? MANUAL_PICTURES : scratch.path('pictures');
  mkdirSync(pictures, { recursive: true });
  const app = await launch();
  const { page } = app;
  async function shoot(name, figure) {
    await page.getByRole('img', { name: figure }).locator('svg').first().waitFor({ timeout: 200_000 });
    await page.mouse.move(0, 0);
    await page.screenshot({ path: join(pictures, `${name}.png`), animations: 'disabled' });
  }

  await page.evaluate(() => addEventListener('mousedown', () => (window.clicks = (window.clicks ?? 0) + 1), true));
  await app.button('Open the example').click();
  await shoot('data', 'The patients, as measured');
  await app.button('Confirm and go on').click();
  await shoot('plan', 'The prior, over the values that patients had');
  for (const name of ['Lock the plan', 'Go on to the run', 'Run the dossier']) await app.button(name).click();
  await expect(page.getByText(/About \d+ \w+ left/)).toBeVisible();
  await shoot('dossier', 'Each scenario’s estimate');
  await expect(page.getByText(/^At year 6, the arithmetic mean/)).toBeInViewport();
  await expect(page.getByText(/still responding, with a value that has stayed at or above 15/)).toBeInViewport();
  await app.heading('Scenarios').evaluate((heading) => heading.parentElement.scrollIntoView());
  await shoot('scenarios', 'Each scenario’s estimate');
  await app.button('Sign').click();
  await page.getByRole('textbox', { name: 'Full name' }).click();
  await app.keys('Test author', 'Tab', 'Tab', 'correct horse', 'Tab', 'correct horse');
  await app.button('Sign the dossier').click();
  await expect(page.getByText('Signed by Test author as author')).toBeVisible();
  expect(await page.evaluate(() => window.clicks)).toBeLessThanOrEqual(10);

  const files = ['--data', APP_EXAMPLE, '--plan', APP_EXAMPLE_PLAN];
  const { selection, analyses, resultHash } = cliJson(['run', ...files, '--project', scratch.path('cli.base')]);
  const { runs } = cliJson(['runs', '--project', scratch.path('settings/Synthetic factor activity.base')]);
  expect(runs[0].resultHash).toBe(resultHash);
  expect(runs.map(({ label }) => label)).toContain('Other model');
  await app.go('Results');
  await expect(page.getByText('In signed version 1 of the dossier')).toBeVisible();
  await shoot('results', 'The long-term trend over the data');
  const interval = ({ mean, lower, upper }) => `${mean.toFixed(1)} (${lower.toFixed(1)} to ${upper.toFixed(1)})`;
  const names = ['selected', 'averaged', 'pooled', 'none'];
  expect(await app.rowsOf(/by year: arithmetic/)).toEqual(
    analyses.none.trend.map(({ year }) => [String(year), ...names.map((name) => interval(analyses[name].trend[year]))]),
  );
  await app.button(/Copy for Excel.*arithmetic/).click();
  await expect(page.getByText('Copied')).toBeVisible();
  const pasted = (await app.clipboard())
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split('\t'));
  expect(pasted.map((row) => row.length)).toEqual(Array(8).fill(13));
  expect(pasted[7].slice(0, 3).map(Number)).toEqual([
    6,
    analyses.selected.trend[6].mean,
    analyses.selected.trend[6].lower,
  ]);

  await app.download(scratch.path('trend.svg'), app.button(/Save SVG/).first());
  expect(readFileSync(scratch.path('trend.svg'), 'utf8')).toContain('End of internal follow-up');
  await app.download(scratch.path('trend.png'), app.button(/Save PNG/).first());
  expect(readFileSync(scratch.path('trend.png')).readUInt32BE(16)).toBe(2280);

  await app.tab('Borrowing');
  await shoot('borrowing', 'The patient beside the Selected trend');
  expect((await app.rowsOf(/Inclusion probability of/)).map((row) => row.slice(0, 2))).toEqual(
    selection.externalSubjects.map((subject, k) => [subject, selection.inclusion[k].toFixed(3)]),
  );
  await page.getByRole('radio', { name: /SYN-E03/ }).check();
  await expect(page.getByRole('img', { name: /The patient beside/ })).toContainText('SYN-E03');

  await app.go('Export');
  await shoot('export', 'Each scenario’s estimate');
  expect(readdirSync(pictures)).toEqual(readdirSync(MANUAL_PICTURES));
});
