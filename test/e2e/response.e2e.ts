import { waningRows } from '../support/patients.ts';
import { csvOf } from '../support/trial.ts';
import { expect, test } from './fixtures.ts';

test('the app asks which values are better, proposes a tail, and says how long the response lasts', async ({
  launch,
  scratch,
}) => {
  const app = await launch();
  const { page } = app;
  await app.newProject(scratch.path('response.base'));
  await app.addFile('Both studies', 'waning.csv', csvOf(waningRows({ internal: 12 })));
  await app.button('Confirm and go on').click();
  await expect(page.getByText('The outcome is still falling as the evidence ends')).toBeVisible();
  await app.button('Higher is better').click();
  await app.type('Response level', '10');
  await expect(page.getByText('Only the mixture model can say how long a response lasts')).toBeVisible();
  await app.button('Accept the ticked proposals').click();
  await expect(page.getByText('standard scenarios: Flat tail; Continuing tail')).toBeVisible();
  for (const check of ['Sensitivity', 'Other model']) {
    await app.button(`Remove ${check}`).click();
    await expect(app.heading(check)).toBeHidden();
  }

  await app.button('Add a scenario').click();
  const dialog = page.getByRole('dialog');
  await app.type('Name', 'Faster loss', dialog);
  await app.choose('Change a setting', 'Waning', dialog);
  await app.choose('Waning', 'A yearly percentage', dialog);
  await app.type('Loss each year (%)', '20', dialog);
  await app.button('Save the scenario').press('Enter');
  await expect(page.getByText('Waning: 20% a year')).toBeVisible();
  await app.expectAccessible();

  for (const name of ['Lock the plan', 'Go on to the run', 'Run the dossier']) await app.button(name).click();
  await expect(page.getByText(/still responding, with a value that has stayed at or above 10/)).toBeVisible();
  const rows = await app.rowsOf(/under each scenario/);
  expect(rows.map((row) => [row[0], row.at(-1)])).toEqual(
    ['Base case', 'Faster loss', 'Flat tail', 'Continuing tail'].map((name) => [name, 'Pre-specified']),
  );
  expect(parseFloat(rows[1][5])).toBeLessThan(parseFloat(rows[0][5]));
  await expect(page.getByRole('img', { name: 'The share of patients still responding' })).toContainText('No data');

  await app.go('Results');
  await app.tab('Model fit');
  await expect(page.getByRole('img', { name: /Each trial patient’s visits/ })).toContainText('Pt-i12');
  expect((await app.rowsOf(/at or above each level/)).map(([level]) => level)).toContain('10');
  await app.expectAccessible();
});
