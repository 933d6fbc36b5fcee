import { cliJson } from '../support/cli.ts';
import { DOSSIER_PLAN, FIRST_CUT } from '../support/dossier-plan.ts';
import { csvOf } from '../support/trial.ts';
import { expect, test } from './fixtures.ts';

const CONTROLS = 'a[href], button, input, textarea, summary, [tabindex="0"]';

/** Tabs through a form, and returns the controls that can be seen in it and that the keyboard never reached. */
async function unreached(page, form) {
  await expect(form.locator('input, button').first()).toBeAttached();
  await page.waitForFunction(() => document.getAnimations().every(({ playState }) => playState !== 'running'));
  const count = await form.evaluate((root, selector) => {
    for (const details of root.querySelectorAll('details')) details.open = true;
    const isUsable = (control) => control.checkVisibility() && !control.disabled && control.tabIndex >= 0;
    window.unreached = new Set([...root.querySelectorAll(selector)].filter(isUsable));
    root.addEventListener('focusin', ({ target }) => window.unreached.delete(target));
    const [first] = window.unreached;
    first.blur();
    first.focus();
    return window.unreached.size;
  }, CONTROLS);
  // A region that scrolls takes a Tab of its own.
  for (let press = 0; press < count + 5; press++) await page.keyboard.press('Tab');
  return page.evaluate(() =>
    [...window.unreached].filter((control) => control.isConnected).map((control) => control.outerHTML),
  );
}

function projectWithDossier(scratch) {
  const path = scratch.path('walked.base');
  cliJson([
    'dossier',
    '--data',
    scratch.write('d.csv', csvOf(FIRST_CUT)),
    '--plan',
    scratch.write('p.json', DOSSIER_PLAN),
    '--project',
    path,
  ]);
  return path;
}

test('Tab from an edited setting reaches its reason, however quickly it is pressed', async ({ launch, scratch }) => {
  const app = await launch(projectWithDossier(scratch));
  const { page } = app;
  await app.go('Plan');
  await page.getByText('Priors and computation').press('Enter');
  const rows = page.locator('.setting');
  const valuesOf = () =>
    rows.evaluateAll((all) =>
      all.map((row) => [
        row.ariaLabel,
        row.querySelector('.control').innerText,
        row.querySelector('input').value,
        row.querySelector('input').checked,
      ]),
    );
  const before = await valuesOf();

  const edited = [];
  for (const [label, , value] of before) {
    const row = page.getByRole('group', { name: label, exact: true });
    const field = row.getByRole('textbox', { name: label, exact: true });
    if ((await field.count()) === 0 || value === '') continue;
    const next = String(
      Number(value) >= 1 && Number.isInteger(Number(value))
        ? Number(value) + 1
        : Number((Number(value) * 1.1 || 0.1).toPrecision(3)),
    );
    await field.focus();
    // The space in the reason would press any switch or button that the Tab had landed on.
    await app.keys('ControlOrMeta+a', next, 'Tab', 'ControlOrMeta+a', `For ${edited.length} tests`, 'Tab');
    edited.push([label, next]);
  }
  expect(edited.length).toBeGreaterThan(8);
  await page.reload();
  await page.getByText('Priors and computation').press('Enter');
  const expected = before.map(([label, text, value, isOn]) => [label, text, new Map(edited).get(label) ?? value, isOn]);
  await expect.poll(valuesOf).toEqual(expected);
  for (const [k, [label]] of edited.entries())
    await expect(page.getByRole('group', { name: label, exact: true }).getByLabel('Why not the default?')).toHaveValue(
      `For ${k} tests`,
    );

  const standardise = page.getByRole('switch', { name: /Standardise/ });
  await standardise.focus();
  await app.keys('Space');
  await expect(standardise).toBeChecked();
  await app.keys('Space', 'Tab');
  await expect(
    page
      .getByRole('group', { name: /^Standardise/ })
      .first()
      .getByLabel('Why not the default?'),
  ).toBeFocused();

  const times = page.getByRole('textbox', { name: /^Reporting times/ });
  await times.focus();
  await app.keys('three', 'Enter');
  await expect(page.getByText('“three” was not taken')).toBeVisible();
  await expect(times).toBeFocused();
});

test('the keyboard alone reaches every control of every form', async ({ launch, scratch }) => {
  const app = await launch(projectWithDossier(scratch));
  const { page } = app;
  const main = page.getByRole('main');
  const dialog = page.getByRole('dialog').filter({ visible: true });
  const DIALOGS = {
    Data: ['Add a step'],
    Plan: ['Add a scenario', 'Add a check', 'Edit Later plateau'],
    Dossier: ['Sign', 'New data cut', 'Answer a reviewer'],
  };

  for (const screen of ['Data', 'Plan', 'Run', 'Dossier', 'Export', 'Checks', 'Simulation', 'History', 'Audit']) {
    await page.getByRole('navigation').getByRole('link', { name: screen, exact: true }).press('Enter');
    await expect(page).toHaveTitle(new RegExp(`^${screen} `));
    await expect(main).toBeFocused();
    if (screen === 'Export' || screen === 'Checks') await page.getByRole('tab').first().waitFor();
    expect(await unreached(page, main), screen).toEqual([]);

    for (let tab = 1; tab < (await page.getByRole('tab').count()); tab++) {
      await page.getByRole('tab', { selected: true }).press('ArrowRight');
      await expect(page.getByRole('tab').nth(tab)).toHaveAttribute('aria-selected', 'true');
      expect(await unreached(page, main), `${screen}, tab ${tab}`).toEqual([]);
    }
    for (const name of DIALOGS[screen] ?? []) {
      await app.button(name).press('Enter');
      await dialog.locator('.stack').first().waitFor();
      expect(await unreached(page, dialog), name).toEqual([]);
      await page.keyboard.press('Escape');
      await expect(dialog).toHaveCount(0);
      await expect(app.button(name)).toBeFocused();
    }
  }
});
