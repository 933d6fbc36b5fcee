// Makes the manual's pictures from the example. npm run screenshots -- [FOLDER]
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { driverOf } from '../e2e/driver.ts';
import { launchApp, launchChromium } from '../e2e/launch.ts';
import { ROOT, scratchFolder } from '../support/cli.ts';

const folder = process.argv[2] ?? join(ROOT, 'docs/images');
const scratch = scratchFolder();
let browser;
const app = driverOf(await launchApp(async () => (browser = await launchChromium()), scratch.folder));
app.page.setDefaultTimeout(180_000);
mkdirSync(folder, { recursive: true });

async function shoot(name, figure) {
  await app.page.getByRole('img', { name: figure }).locator('svg').first().waitFor();
  await app.page.mouse.move(0, 0);
  await app.page.screenshot({ path: join(folder, `${name}.png`), animations: 'disabled' });
}

try {
  await app.start();
  await app.button('Open the example').click();
  await shoot('data', 'The patients, as measured');
  await app.button('Confirm and go on').click();
  await shoot('plan', 'Mean curves drawn from the prior');
  await app.button('Lock the plan').click();
  await app.button('Go on to the run').click();
  await app.button('Run the dossier').click();
  await shoot('dossier', 'Each scenario’s estimate');
  await app.heading('Scenarios').evaluate((heading) => heading.parentElement.scrollIntoView());
  await shoot('scenarios', 'Each scenario’s estimate');
  await app.go('Results');
  await shoot('results', 'The long-term trend over the data');
  await app.tab('Borrowing');
  await shoot('borrowing', 'The patient beside the Selected trend');
  await app.go('Export');
  await shoot('export', 'Each scenario’s estimate');
} finally {
  await app.close();
  await browser?.close();
  scratch.remove();
}
