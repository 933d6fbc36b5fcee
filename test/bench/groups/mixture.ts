import { existsSync } from 'node:fs';
import { RandomStream } from '../../../core/math/random.ts';
import { sharedPath } from '../../shared/folder.ts';
import { COHORTS, readCohort, splitOf } from '../../studies/cohorts/splits.ts';
import { rowsOf } from '../../support/noisy-patients.ts';
import { csvOf } from '../../support/trial.ts';
import { measure, report } from '../measure.ts';

/** Patients who differ lastingly, with 20 visits each. One external patient in `every` drifts by two SDs. */
function registry(count, every) {
  const random = new RandomStream(1, 'mixture registry');
  const patient = (years, drift) => {
    const level = 15 * random.normal();
    const slope = 3 * random.normal() - drift;
    const times = Array.from({ length: 20 }, (_, k) => (years * (k + random.uniform())) / 20);
    return {
      times,
      values: times.map((time) => 80 - 20 * Math.exp(-2 * time) + level + slope * time + 6 * random.normal()),
    };
  };
  return {
    internal: Array.from({ length: 57 }, () => patient(2, 0)),
    external: Array.from({ length: count }, (_, k) => patient(5, (k + 1) % every === 0 ? 9 : 0)),
  };
}

export default async function (scratch) {
  const plan = scratch.write('mixture.json', { model: 'mixture' });
  async function run(name, { internal, external }, limits, repeats) {
    const data = scratch.write(
      'mixture.csv',
      csvOf([...rowsOf('internal', internal), ...rowsOf('external', external)]),
    );
    const measured = await measure(
      ['run', '--data', data, '--plan', plan, '--project', scratch.path('bench.base'), '--json'],
      repeats,
    );
    report(`mixture: ${name}`, measured, limits);
    const { subsetSampling, warningCodes } = JSON.parse(measured.stdout);
    if (!subsetSampling) return;
    const isSettled = !warningCodes.includes('subsets-unsettled');
    console.log(`  ${isSettled ? 'settled' : 'MISSED: not settled'}, with R-hat ${subsetSampling.rhat.toFixed(3)}`);
    if (!isSettled) process.exitCode = 1;
  }

  const split = (name, externalSize) => splitOf(readCohort(name), 'half', { split: 0, seed: 1, externalSize }).data;
  if (existsSync(sharedPath('public-data'))) {
    for (const name of Object.keys(COHORTS)) await run(name, split(name, 10), { seconds: 1.5 }, 3);
    await run('acuity, 890 external patients', split('acuity', 890), { seconds: 5 });
  } else console.log('The cohorts are skipped, because BASE_HTA_SHARED does not hold them');
  await run('16 external patients', registry(16, 3));
  for (const [count, limits] of [
    [1000, { seconds: 5 }],
    [10_000, { seconds: 60, megabytes: 1500 }],
  ]) {
    await run(`${count} external patients, a third drift`, registry(count, 3), limits);
    await run(`${count} external patients, none drift`, registry(count, Infinity), limits);
  }
}
