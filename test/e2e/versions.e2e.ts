import { copyFileSync, readFileSync, statSync, truncateSync } from 'node:fs';
import { cliJson } from '../support/cli.ts';
import { officeParts, readWordText } from '../support/read-back.ts';
import { csvOf, trialRows } from '../support/trial.ts';
import { expect, test } from './fixtures.ts';

const ROWS = trialRows({ internal: 8, visits: 25 });
const studyCsv = (study, until = Infinity) => csvOf(ROWS.filter((row) => row[0] === study && row[2] <= until));

test('a locked plan becomes a signed dossier, then a second version on a later cut, and a reviewer replays both', async ({
  launch,
  scratch,
}) => {
  const app = await launch();
  const { page } = app;
  const dialog = page.getByRole('dialog');
  const path = scratch.path('submission.base');
  await app.newProject(path);
  await app.addFile('Internal study', 'trial.csv', studyCsv('internal', 1.5));
  await app.addFile('External study', 'older.csv', studyCsv('external'));
  await app.button('Confirm and go on').click();

  await page.getByRole('textbox', { name: 'Title of the dossier' }).click();
  await app.keys('Factor IX to year six', 'Tab', 'Does the effect last?', 'Tab', 'TRIAL-1', 'Tab', 'OLDER-1', 'Tab');
  await app.button('Add a scenario').click();
  await expect(dialog.getByRole('combobox', { name: 'Leave out patients' })).toBeAttached();
  await app.expectAccessible();
  // The page behind a dialog can still scroll. A list that went with it would move from under a click.
  await dialog.getByRole('combobox', { name: 'Leave out patients' }).press('ArrowDown');
  const option = page.getByRole('option', { name: 'E1' });
  await option.hover();
  const movedBy = await option.evaluate((element) => {
    const before = { page: scrollY, list: element.getBoundingClientRect().top };
    scrollBy(0, -30);
    return { page: scrollY - before.page, list: element.getBoundingClientRect().top - before.list };
  });
  expect(movedBy).toEqual({ page: -30, list: 0 });
  await page.keyboard.press('Escape');
  await app.button('Cancel').click();
  await app.addScenario('Later plateau', 'Plateau time (years)', '8');
  await app.addScenario('Wary of borrowing', 'Prior chance of inclusion', '0.2');
  await app.button('Add a scenario').click();
  await app.type('Name', 'Without E1', dialog);
  await app.choose('Leave out patients', 'E1');
  await app.button('Save the scenario').click();
  // Each change moves what lies below it, and a click that is made meanwhile can miss.
  await expect(app.heading('Without E1')).toBeVisible();
  await app.button('Remove Sensitivity').click();
  await expect(app.heading('Sensitivity')).toHaveCount(0);
  await app.button('Add a check').click();
  await app.choose('Check', 'Comparators');
  await expect(dialog.getByRole('textbox', { name: 'Power prior weights' })).toBeVisible();
  await app.button('Save the check').click();
  await expect(page.getByRole('region', { name: 'Checks' }).getByRole('heading', { level: 3 })).toHaveText([
    'Other model',
    'Comparators',
  ]);
  await app.button('Lock the plan').click();
  await expect(page.getByText('before any run')).toBeVisible();
  await app.choosePath(scratch.path('plan.docx'), app.button('Save the plan as Word'));
  await expect(page.getByText(`Saved ${scratch.path('plan.docx')}`)).toBeVisible();
  expect(await readWordText(readFileSync(scratch.path('plan.docx')))).toMatch(
    /Does the effect last\?[^]*OLDER-1[^]*Wary of borrowing/,
  );

  await app.button('Go on to the run').click();
  await app.button('Run the dossier').click();
  const first = await app.rowsOf(/under each scenario/);
  expect(first.map((row) => row[0]).slice(0, 4)).toEqual([
    'Base case',
    'Later plateau',
    'Wary of borrowing',
    'Without E1',
  ]);
  expect(new Set(first.map((row) => row.at(-1)))).toEqual(new Set(['Pre-specified']));
  await app.button('Add commentary', page.getByRole('region', { name: 'Summary' })).press('Enter');
  await expect(page.getByRole('textbox', { name: 'Commentary' })).toBeFocused();
  await app.keys('Clinicians find this plausible.', 'Tab', 'Enter');
  await expect(page.getByText('Commentary: Clinicians find this plausible.')).toBeVisible();
  await app.sign('Test author', 'correct horse');
  await app.sign('Test approver', 'another horse', 'Approver');
  await app.expectAccessible();

  async function exportAs(name) {
    await app.choosePath(scratch.path(name), app.button('Save as Word'));
    await expect(page.getByText(`Saved ${scratch.path(name)}`)).toBeVisible();
    return readFileSync(scratch.path(name));
  }
  await app.button('Export').click();
  const sent = await exportAs('sent.docx');
  const text = await readWordText(sent);
  for (const phrase of [
    'Factor IX to year six',
    'Signed by Test author as author',
    'Signed by Test approver as approver',
    'Clinicians find this plausible.',
    ...first.map((row) => row[2]),
  ])
    expect(text).toContain(phrase);

  await app.go('Dossier');
  await app.button('New data cut').click();
  await dialog
    .getByRole('group', { name: 'Internal study' })
    .locator('input[type=file]')
    .setInputFiles({ name: 'trial-2.csv', mimeType: 'text/csv', buffer: Buffer.from(studyCsv('internal')) });
  await expect(page.getByRole('region', { name: 'What changed' })).toContainText(
    'In the internal study, 48 visits are new.',
  );
  await expect(page.getByText('Unsigned draft')).toBeVisible();
  const second = await app.rowsOf(/under each scenario/);
  expect((await app.rowsOf(/^Each scenario at/)).map((row) => row.slice(0, 3))).toEqual(
    first.map((row, k) => [row[0], row[2], second[k][2]]),
  );
  expect((await app.rowsOf(/The earlier prediction, beside/)).length).toBeGreaterThan(1);

  await app.button('Answer a reviewer').click();
  await app.type('The reviewer’s question', 'What if it levels off sooner?');
  await app.fillScenario('Question B4', 'Plateau time (years)', '5');
  await app.button('Run it as a new version').press('Enter');
  await expect(page.getByRole('region', { name: 'Response: Question B4' })).toContainText('Added afterwards');
  await page.getByRole('link', { name: 'Export this response alone' }).click();
  const response = await exportAs('response.docx');
  expect(await readWordText(response)).toContain('What if it levels off sooner?');
  await app.go('Export');
  await app.choose('What is exported', /^Version 2, signed/);
  expect((await exportAs('sent again.docx')).equals(sent)).toBe(true);

  await app.go('History');
  expect(await app.rowsOf('Runs')).toHaveLength(2);
  await app.button('Name run 1').click();
  await expect(dialog.getByRole('textbox')).toBeFocused();
  await app.keys('As submitted', 'Enter');
  await expect(page.getByText('As submitted (base case of versions 1 and 2)')).toBeVisible();
  await app.close();

  copyFileSync(path, scratch.path('received.base'));
  const reviewer = await launch(scratch.path('received.base'));
  await expect(reviewer.heading('Factor IX to year six')).toBeVisible();
  await reviewer.go('Audit');
  const [printed, later] = [sent, response].map(
    (file) => /Fingerprint (\w{64})/.exec(officeParts(file)['word/footer1.xml'])[1],
  );
  await reviewer.type('Fingerprint from a printout (optional)', printed);
  await reviewer.tick('Also compute every run again');
  await reviewer.button('Verify').click();
  await expect(reviewer.page.getByText(/No fault found in \d+ events, 13 runs and 2 signatures/)).toBeVisible();
  expect((await reviewer.rowsOf('Runs computed again')).map((row) => row[1])).toEqual(Array(13).fill('Identical'));
  expect(cliJson(['verify', '--project', scratch.path('received.base'), '--fingerprint', later]).ok).toBe(true);
  await reviewer.close();

  truncateSync(path, statSync(path).size - 100);
  const damaged = await launch(path);
  await expect(damaged.page.getByRole('alert').first()).toContainText(/read-only.*cut short by 100 bytes/);
  await expect(damaged.button('Sign')).toBeDisabled();
});
