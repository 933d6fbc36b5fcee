import { execFileSync } from 'node:child_process';
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { bundleScript } from '../../support/bundle.ts';
import { measure, report } from '../measure.ts';

export default async function (scratch) {
  const filler = await bundleScript(join(import.meta.dirname, '../fill-project.ts'));
  const path = scratch.path('many.base');
  for (const runs of [250, 500, 1000]) {
    const { secondsToOpen } = JSON.parse(execFileSync(process.execPath, [filler, path, String(runs)]));
    const size = `${runs.toLocaleString('en')} runs, ${(statSync(path).size / 1e6).toFixed(0)} MB`;
    if (runs === 1000) {
      report(`open in the app’s core: ${size}`, { seconds: secondsToOpen }, { seconds: 2 });
      report(`runs: ${size}`, await measure(['runs', '--project', path, '--json'], 3), { seconds: 2 });
    }
    report(`verify: ${size}`, await measure(['verify', '--project', path, '--json'], 3));
  }
}
