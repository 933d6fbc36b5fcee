import { copyFileSync, mkdirSync, readFileSync } from 'node:fs';
import { unzipSync } from 'fflate';
import { officeParts, readWordText } from '../support/read-back.ts';
import { trialRows } from '../support/trial.ts';
import { adlbOf, transportOf } from '../support/writers.ts';
import { expect, test } from './fixtures.ts';

const [internal, external] = ['internal', 'external'].map((study) =>
  transportOf({ ADLB: adlbOf(trialRows({ visits: 30 }), study) }),
);

test('an analyst goes from two ADaM files to a signed appendix, and a reviewer to a verified replay', async ({
  launch,
  scratch,
}) => {
  const analyst = await launch();
  const cardOf = (study) => analyst.page.getByRole('region', { name: study });
  await analyst.newProject(scratch.path('dossier.base'));
  await analyst.addFile('Internal study', 'adlb.xpt', internal);
  await analyst.addFile('External study', 'adlb.xpt', external);
  await expect(analyst.page.getByRole('alert')).toContainText('adlb.xpt (internal study): which parameter');
  await expect(cardOf('External study')).not.toContainText('Needs attention');
  for (const study of ['Internal study', 'External study'])
    await analyst.choose('Parameter or test', 'FIXACT: Factor IX activity (%)', cardOf(study));
  await expect(cardOf('External study').getByRole('table')).not.toContainText('ALT');
  expect((await analyst.rowsOf('The row concerned'))[0]).toEqual(expect.arrayContaining(['I1', '<1']));
  await analyst.button('Add such a step').click();
  await expect(analyst.page.getByRole('textbox', { name: 'As written in the file' })).toHaveValue('<1');
  await analyst.choose('Step', 'Visits before treatment');
  await analyst.type('Reason', 'Screening values are no outcome');
  await analyst.button('Add the step').click();
  await analyst.button('Confirm and go on').click();
  await analyst.button('Lock the plan').click();
  await analyst.run();
  const [, , averaged] = (await analyst.rowsOf('Factor IX activity (%) by year'))[6];
  await analyst.sign('Test signer', 'correct horse');
  await analyst.go('Export');
  await analyst.choosePath(scratch.path('appendix.docx'), analyst.button('Save as Word'));
  await expect(analyst.page.getByText(`Saved ${scratch.path('appendix.docx')}`)).toBeVisible();
  await analyst.tab('Economic model');
  await analyst.page.getByText('One run’s draws').click();
  await analyst.choosePath(scratch.path('draws.csv'), analyst.button('Save draws as CSV'));
  await expect(analyst.page.getByText(`Saved ${scratch.path('draws.csv')}`)).toBeVisible();
  await analyst.close();

  const appendix = readFileSync(scratch.path('appendix.docx'));
  const text = await readWordText(appendix);
  for (const phrase of [
    'Long-term extrapolation of Factor IX activity',
    'Signed by Test signer as author',
    'Pre-specified',
    averaged,
    'SHA-256 of adlb.xpt (external study)',
    'Parameter or test, external study: FIXACT',
    'Preparation: 1. Leave out visits before treatment',
  ])
    expect(text).toContain(phrase);
  const [names, ...draws] = readFileSync(scratch.path('draws.csv'), 'utf8')
    .trim()
    .split('\r\n')
    .map((line) => line.split(','));
  const sum = draws.reduce((total, row) => total + Number(row[names.indexOf('year_6')]), 0);
  expect(sum / draws.length).toBeCloseTo(parseFloat(averaged), 1);

  // The reviewer has a copy of the project, and the fingerprint at the foot of the appendix.
  const [, printed] = /Fingerprint (\w{64})/.exec(officeParts(appendix)['word/footer1.xml']);
  mkdirSync(scratch.path('received'));
  copyFileSync(scratch.path('dossier.base'), scratch.path('received/copy.base'));
  const reviewer = await launch();
  await reviewer.choosePath(scratch.path('received/copy.base'), reviewer.button('Open a project'));
  await expect(reviewer.page.getByText('Signed by Test signer as author')).toBeVisible();
  await reviewer.go('Audit');
  await reviewer.type('Fingerprint from a printout (optional)', printed);
  await reviewer.tick('Also compute every run again');
  await reviewer.button('Verify').click();
  await expect(reviewer.page.getByText(/No fault found in \d+ events, 2 runs and 1 signature/)).toBeVisible();
  await expect(reviewer.page.getByText(/only exports have followed/)).toBeVisible();
  expect((await reviewer.rowsOf('Runs computed again'))[0][1]).toBe('Identical');
  expect(readFileSync(scratch.path('received/copy.base')).equals(readFileSync(scratch.path('dossier.base')))).toBe(
    true,
  );

  await reviewer.go('Export');
  await reviewer.tab('Files and plan');
  await reviewer.choosePath(scratch.path('files.zip'), reviewer.button('Save the files and plan as ZIP'));
  await expect(reviewer.page.getByText(`Saved ${scratch.path('files.zip')}`)).toBeVisible();
  expect(external.equals(unzipSync(readFileSync(scratch.path('files.zip')))['external/adlb.xpt'])).toBe(true);
});
