import { existsSync } from 'node:fs';
import { sharedPath } from '../shared/folder.ts';
import { csvOf, trialRows } from '../support/trial.ts';

/** The flags for a reference case, or nothing when the reference folder is not there. */
export function referenceCase(name) {
  const [data, plan] = ['data.csv', 'plan.json'].map((file) => sharedPath('reference', name, file));
  if (existsSync(data)) return ['--data', data, '--plan', plan];
  console.log(`${name}: skipped, because BASE_HTA_SHARED does not hold it`);
  return undefined;
}

/** The flags for a trial shaped like the paper's first simulation. */
export function simulatedCase(scratch, design, plan = {}) {
  const rows = trialRows({ internal: 57, external: 10, relevant: 5, visits: 24, ...design });
  return [
    '--data',
    scratch.write('trial.csv', csvOf(rows)),
    '--plan',
    scratch.write('plan.json', { standardise: null, ...plan }),
  ];
}
