import { readFileSync } from 'node:fs';
import { cliJson } from '../support/cli.ts';
import { csvOf, trialRows } from '../support/trial.ts';
import { adamOf, datasetJsonOf, transportOf } from '../support/writers.ts';
import { expect, test } from './fixtures.ts';

const ROWS = trialRows({ visits: 30 });

test('a bad file names its row, and is put right with a declared step', async ({ launch, scratch }) => {
  const app = await launch();
  await app.newProject(scratch.path('bad.base'));
  await app.addFile('Both studies', 'bad.csv', csvOf(ROWS.with(4, [...ROWS[4].slice(0, 3), '<1'])));
  await expect(app.page.getByRole('alert')).toContainText('bad.csv, row 6, column "value"');
  expect((await app.rowsOf('The row concerned'))[0]).toContain('<1');
  await expect(app.button('Confirm and go on')).toBeDisabled();

  await app.button('Add a step').click();
  await app.type('As written in the file', '<1');
  await app.type('Reason', 'Below the assay’s range');
  await app.button('Add the step').click();
  expect((await app.rowsOf('Rows left out'))[0].slice(2)).toEqual(['1', '6']);
  await expect(app.button('Confirm and go on')).toBeEnabled();

  await app.button('Replace files').click();
  await app.download(scratch.path('template.csv'), app.button('Download a template'));
  await app.addFile('Both studies', 'template.csv', readFileSync(scratch.path('template.csv')));
  await expect(app.page.getByText('A run would use 8 observations of 2 patients')).toBeVisible();
});

test('the unit of time is asked for, and the answer is not carried over to another file', async ({
  launch,
  scratch,
}) => {
  const app = await launch();
  await app.newProject(scratch.path('unit.base'));
  await app.addFile('Both studies', 'first.csv', csvOf(ROWS, 'study,subject,elapsed,value'));
  await app.choose('Time column', 'elapsed');
  await expect(app.page.getByRole('alert')).toContainText('what is the unit of time?');
  await app.choose('Unit of time', 'Months');
  await expect.poll(async () => (await app.rowsOf(/Patients, visits/))[1][4]).toBe('0.42');
  await app.button('Replace files').click();
  await app.addFile('Both studies', 'second.csv', csvOf(ROWS, 'study,subject,years,value'));
  await expect.poll(async () => (await app.rowsOf(/Patients, visits/))[1][4]).toBe('5.00');
});

test('two units are brought to one by a step, and a later cut keeps its mapping and steps', async ({
  launch,
  scratch,
}) => {
  const inTwoUnits = (rows) =>
    csvOf(
      rows.map(([study, subject, time, value]) => [
        study,
        subject,
        time,
        ...(subject === 'I2' ? [(value / 100).toFixed(6), 'IU/mL'] : [value, '%']),
      ]),
      'study,subject,time,fix,unit',
    );
  const sumOf = (rows) => Number(rows.reduce((sum, row) => sum + row[3], 0).toFixed(4));
  const firstCut = ROWS.filter((row) => row[2] < 1.5);
  const app = await launch();
  await app.newProject(scratch.path('units.base'));
  await app.addFile('Both studies', 'first.csv', inTwoUnits(firstCut));
  await app.choose('Outcome column', 'fix');
  await expect(app.page.getByRole('alert')).toContainText('Bring them to one with a “Convert a unit” step');
  await app.button('Add such a step').click();
  await app.type('Multiply by', '100');
  await app.type('Reason', '1 IU/mL is 100%');
  await app.button('Add the step').click();
  await expect(app.page.getByText('Convert values in "IU/mL" to "%": multiply by 100')).toBeVisible();
  await expect(app.page.getByText(`The values sum to ${sumOf(firstCut)}.`)).toBeVisible();

  await app.button('Replace files').click();
  await app.addFile('Both studies', 'second.csv', inTwoUnits(ROWS));
  await expect(app.page.getByText(`The values sum to ${sumOf(ROWS)}.`)).toBeVisible();
});

test('a row of means and a site’s own numbering are each settled on the screen', async ({ launch, scratch }) => {
  const app = await launch();
  await app.newProject(scratch.path('sites.base'));
  await app.addFile(
    'Internal study',
    'sites.csv',
    'Site,Patient,Week 4,Week 12\nA,1,30,28\nB,1,41,39\n,Mean,35.5,33.5\n',
  );
  await app.button('Add such a step').click();
  await app.type('Reason', 'Not a patient');
  await app.button('Add the step').click();
  await expect(app.page.getByRole('alert')).toContainText(
    'is patient "1" of "A" the same person as patient "1" of "B"?',
  );
  await app.choose('Site column', 'Site');
  await expect(app.page.getByText('A run would use 4 observations of 2 patients')).toBeVisible();

  // Published means are then pasted in as the only external evidence.
  await app.page.getByText('More evidence:').click();
  await app.button('Type in published means').click();
  await app.type('Name of the study', 'Rival');
  await app.page.evaluate(() => navigator.clipboard.writeText('Month\tMean\tn\n1\t25\t40\n24\t31\t35\n'));
  await app.page.getByLabel('Time, line 1').press('ControlOrMeta+v');
  await app.button('Save the means').click();
  await app.button('Use the mixture model').click();
  await expect(app.button('Confirm and go on')).toBeEnabled();
  expect((await app.rowsOf(/Patients, visits/))[1]).toEqual(['Rival (published means)', '40', '2', '–', '2.00']);
});

test('two ADaM files lead to the command line’s result without leaving the app', async ({ launch, scratch }) => {
  const internal = transportOf({ ADLB: adamOf(ROWS, 'internal') });
  const external = datasetJsonOf(adamOf(ROWS, 'external'));
  const app = await launch();
  await app.newProject(scratch.path('adam.base'));
  await app.addFile('Internal study', 'adlb.xpt', internal);
  await app.addFile('External study', 'adlb.json', external);
  for (const [study, file] of [
    ['Internal study', 'adlb.xpt'],
    ['External study', 'adlb.json'],
  ]) {
    await expect(app.page.getByRole('alert')).toContainText(`${file}: which parameter`);
    await app.choose('Parameter or test', 'FIX', app.page.getByRole('region', { name: study }));
  }
  await expect(app.page.getByRole('note').first()).toContainText('Left out 12 derived or carried-forward rows');
  await expect(app.page.getByRole('note').first().getByRole('table')).toContainText('LOCF');

  const files = [
    '--internal',
    scratch.write('adlb.xpt', internal),
    '--external',
    scratch.write('adlb.json', external),
    '--parameter',
    'FIX',
  ];
  const { excluded } = cliJson(['inspect', ...files]);
  expect((await app.rowsOf('Rows left out')).map((row) => row.slice(1, 3))).toEqual(
    excluded.map(({ reason, rows }) => [reason, String(rows)]),
  );
  await app.button('Confirm and go on').click();
  await expect(app.heading('Plan')).toBeVisible();
  await app.run();
  const { resultHash } = cliJson(['run', ...files, '--project', scratch.path('cli.base')]);
  expect(cliJson(['runs', '--project', scratch.path('adam.base')]).runs[0]).toMatchObject({ resultHash });
});

test('a file with one parameter names the outcome, and so does the file that replaces it', async ({
  launch,
  scratch,
}) => {
  const fileOf = (name) =>
    csvOf(
      ROWS.map((row) => [...row, 'X', name]),
      'study,subject,time,value,PARAMCD,PARAM',
    );
  const app = await launch();
  await app.newProject(scratch.path('named.base'));
  await app.addFile('Both studies', 'first.csv', fileOf('Factor IX (%)'));
  await app.button('Confirm and go on').click();
  await expect(app.page.getByRole('textbox', { name: 'Unit' })).toHaveValue('%');
  await app.go('Data');
  await app.button('Replace files').click();
  await app.addFile('Both studies', 'second.csv', fileOf('Bleeds'));
  await app.button('Confirm and go on').click();
  await expect(app.page.getByRole('textbox', { name: 'Name', exact: true })).toHaveValue('Bleeds');
  await expect(app.page.getByRole('textbox', { name: 'Unit' })).toHaveValue('');
});

test('arms, a flag, events and a pasted table are each settled on the screen', async ({ launch, scratch }) => {
  const rows = ROWS.map(([study, subject, time, value]) => [
    ...['ABC-301', subject, time, value, study === 'internal' ? 'Active' : 'Placebo', subject === 'I1' ? 'N' : 'Y'],
    ...({ I2: ['rescue', 1], E1: ['death', 2] }[subject] ?? ['none', '']),
  ]);
  const app = await launch();
  await app.newProject(scratch.path('arms.base'));
  await app.addFile(
    'Both studies',
    'adlb.csv',
    csvOf(rows, 'STUDYID,subject,time,value,TRT01P,SAFFL,event,event_time'),
  );
  await app.button('Choose the arms').click();
  await app.choose('The trial', /^Active \(\d+ patients\)/);
  await app.choose('The external study', /^Placebo/);
  await app.type('Reason', 'As randomised');
  await app.button('Add the step').click();
  await expect(app.page.getByText('The trial is the arm "Active" of TRT01P.')).toBeVisible();

  await app.button('Keep only SAFFL = Y').click();
  await expect(app.page.getByText('Keep only rows where SAFFL is "Y" (internal study)')).toBeVisible();
  await app.choose('rescue', 'A loss of response');
  await expect(app.page.getByRole('alert')).toContainText('is the event "death" a loss of response');
  await app.choose('death', 'Only ends follow-up');
  expect((await app.rowsOf(/Patients by the event/)).map((row) => row.slice(2).join())).toEqual(['1,0', '0,1']);

  await app.page.getByText('More evidence:').click();
  await app.button('Type in published means').click();
  await app.type('Name of the study', 'Rival');
  await app.page.evaluate(() =>
    navigator.clipboard.writeText('\tMonth 6\tMonth 24\nn\t25\t25\nMean (SE)\t30 (2)\t28 (3)\n'),
  );
  await app.page.getByLabel('Time, line 1').press('ControlOrMeta+v');
  await app.button('Read the table as it was pasted').click();
  await app.button('Use the mixture model').click();
  await expect(app.page.getByRole('alert')).toHaveCount(0);
  await app.button('Work out the SDs').click();
  await expect
    .poll(async () => (await app.rowsOf(/published means that are used/))[1].slice(0, 5))
    .toEqual(['Rival', '2.0', '28.00', '25', '15.00']);

  await app.button('Add a step').click();
  await app.choose('Step', 'Filter rows');
  await app.choose('Column', 'event');
  await app.choose('Values', /^rescue \(\d+ rows\)/);
  await app.button('Cancel').click();
  await app.button('Confirm and go on').click();
  await expect(app.heading('Plan')).toBeVisible();
});
