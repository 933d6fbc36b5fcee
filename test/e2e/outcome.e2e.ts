import { readFileSync } from 'node:fs';
import { fallingCsv, fallingMean } from '../support/falling.ts';
import { readWordText } from '../support/read-back.ts';
import { expect, test } from './fixtures.ts';

test('a falling outcome in weeks goes from its file to its appendix on the proposals alone', async ({
  launch,
  scratch,
}) => {
  const app = await launch();
  const { page } = app;
  await app.newProject(scratch.path('weeks.base'));
  await app.addFile('Both studies', 'scores.csv', fallingCsv());
  await app.button('Confirm and go on').click();
  await expect(page.getByText('The curve goes the other way')).toContainText('Set “Direction” to “Falls”');
  await app.expectAccessible();
  await app.go('Run');
  await expect(page.getByText('is far from the follow-up')).toBeVisible();

  await app.go('Plan');
  await app.button('Accept the ticked proposals').click();
  await expect(page.getByRole('textbox', { name: 'Plateau time (weeks)' })).toHaveValue('36');
  await expect(page.getByText('The curve goes the other way')).toBeHidden();
  await app.button('Lock the plan').click();
  await app.run();
  const rows = await app.rowsOf(/^Outcome by week/);
  expect(rows.map(([week]) => week)).toEqual(['0', '4', '8', '12', '16', '20', '24', '28', '32', '36']);
  // Past the trial's end, the published model is led astray by standardising on four patients, which is in none of its
  // intervals. So it is held to the truth until week 10, and the mixture model, which was proposed, throughout.
  const covers = (week, cell) => {
    const [, lower, upper] = cell.match(/-?[\d.]+/g).map(Number);
    return lower < fallingMean(Number(week)) && fallingMean(Number(week)) < upper;
  };
  for (const [week, published, mixture] of await app.rowsOf(/^Both models by week/))
    expect([week, Number(week) > 10 || covers(week, published), covers(week, mixture)]).toEqual([week, true, true]);

  await app.go('Checks');
  await app.tab('Thresholds and waning');
  await app.button('Run this check').click();
  expect(await app.rowsOf('Weeks until the mean rises back above each level')).toHaveLength(3);

  await app.go('Export');
  await app.choosePath(scratch.path('weeks.docx'), app.button('Save as Word'));
  await expect(page.getByText(`Saved ${scratch.path('weeks.docx')}`)).toBeVisible();
  const text = await readWordText(readFileSync(scratch.path('weeks.docx')));
  for (const phrase of [
    `At week 36, the mean outcome is estimated at ${rows.at(-1)[2].split(' ')[0]}`,
    'The base case uses the mixture model',
    'Proposed from the data.',
    'Pre-specified',
    'Share below',
  ])
    expect(text).toContain(phrase);
  expect(text).not.toMatch(/\byear \d/);
});
