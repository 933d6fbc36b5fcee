import { existsSync, readFileSync } from 'node:fs';
import { paperTrial } from '../../core/analysis/simulation/paper-trials.ts';
import { RandomStream } from '../../core/math/random.ts';
import { sharedPath } from '../shared/folder.ts';
import { rowsOf } from '../support/noisy-patients.ts';
import { csvOf, trialRows } from '../support/trial.ts';

/** The flags for a reference case, or nothing when the reference folder is not there. */
export function referenceCase(name) {
  const [data, plan] = ['data.csv', 'plan.json'].map((file) => sharedPath('reference', name, file));
  if (existsSync(data)) return ['--data', data, '--plan', plan];
  console.log(`${name}: skipped, because BASE_HTA_SHARED does not hold it`);
  return undefined;
}

/** The same case with some of its plan changed. */
export function withPlan(scratch, flags, changes) {
  return flags.with(3, scratch.write('changed.json', { ...JSON.parse(readFileSync(flags[3], 'utf8')), ...changes }));
}

/** The flags for a trial of the paper's with any number of external patients, of whom the first half are relevant. */
export function registryCase(scratch, dgp, count) {
  const random = new RandomStream(1, 'registry');
  const trialWith = (k1) => paperTrial({ dgp, rhoWeeks: 30, k1 }, random);
  const half = (k1) =>
    Array.from({ length: Math.ceil(count / 20) }, () => trialWith(k1).external)
      .flat()
      .slice(0, count / 2);
  const rows = [...rowsOf('internal', trialWith(5).internal), ...rowsOf('external', [...half(10), ...half(0)])];
  return [
    '--data',
    scratch.write('registry.csv', csvOf(rows)),
    '--plan',
    scratch.write('registry.json', { standardise: null }),
  ];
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
