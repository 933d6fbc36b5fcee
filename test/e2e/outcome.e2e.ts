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
  // The patients' SD is 2.5, and four of them are followed past week 10.
  for (const [week, , averaged] of rows)
    expect(Math.abs(parseFloat(averaged) - fallingMean(Number(week)))).toBeLessThan(4);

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
    'the curve is the mirror image',
    'Proposed from the data.',
    'Pre-specified',
    'Share below',
  ])
    expect(text).toContain(phrase);
  expect(text).not.toMatch(/\byear \d/);
});
