import { existsSync } from 'node:fs';
import { RandomStream } from '../../../core/math/random.ts';
import { sharedPath } from '../../shared/folder.ts';
import { COHORTS, readCohort, splitOf } from '../../studies/cohorts/splits.ts';
import { rowsOf } from '../../support/noisy-patients.ts';
import { csvOf } from '../../support/trial.ts';
import { compare } from '../compare.ts';
import { measure, report } from '../measure.ts';
import { registry } from '../registry.ts';

const COVARIATES = ['age', 'weight', 'duration', 'sex', 'region'];

/** Five studies, of which the last drifts, and five covariates, of which age matters. */
function allTheEvidence(count) {
  const random = new RandomStream(1, 'mixture covariates');
  const { internal, external } = registry(count, 5);
  const rowsOfPatient = (study, { times, values }, k) => {
    const age = 50 + 10 * random.normal();
    const others = [
      70 + 12 * random.normal(),
      5 * random.uniform(),
      'FM'[random.integer(2)],
      'NESW'[random.integer(4)],
    ];
    return times.map((time, visit) => [
      study,
      `${study} ${k}`,
      time,
      values[visit] - 0.1 * (age - 50) * time,
      age,
      ...others,
    ]);
  };
  const rows = [
    ...internal.flatMap((patient, k) => rowsOfPatient('internal', patient, k)),
    ...external.flatMap((patient, k) => rowsOfPatient(`external ${1 + (k % 5)}`, patient, k)),
  ];
  return csvOf(rows, ['study', 'subject', 'time', 'value', ...COVARIATES].join(','));
}

export default async function (scratch) {
  let projects = 0;
  const textOf = ({ internal, external }) => csvOf([...rowsOf('internal', internal), ...rowsOf('external', external)]);
  function commandFor(text, changes) {
    const plan = scratch.write('mixture.json', { model: 'mixture', ...changes });
    const data = scratch.write('mixture.csv', text);
    // A new project each time, since opening one verifies all the runs that it holds.
    return () => ['run', '--data', data, '--plan', plan, '--project', scratch.path(`${++projects}.base`), '--json'];
  }
  const run = (name, studies, limits) => runFile(name, textOf(studies), {}, limits);
  async function runFile(name, text, changes, limits) {
    const measured = await measure(commandFor(text, changes));
    report(`mixture: ${name}`, measured, limits);
    const { subsetSampling, warningCodes } = JSON.parse(measured.stdout);
    if (!subsetSampling) return;
    const isSettled = !warningCodes.includes('subsets-unsettled');
    console.log(`  ${isSettled ? 'settled' : 'MISSED: not settled'}, with R-hat ${subsetSampling.rhat.toFixed(3)}`);
    if (!isSettled) process.exitCode = 1;
  }

  const split = (name, externalSize) => splitOf(readCohort(name), 'half', { split: 0, seed: 1, externalSize }).data;
  if (existsSync(sharedPath('public-data'))) {
    for (const name of Object.keys(COHORTS)) {
      const command = commandFor(textOf(split(name, 10)), {});
      await compare(`mixture: ${name}`, (launcher) => measure(command, 1, launcher), 5, 1.3);
    }
    await run('acuity, 890 external patients', split('acuity', 890), { seconds: 6 });
  } else console.log('The cohorts are skipped, because BASE_HTA_SHARED does not hold them');
  for (const count of [14, 16]) await run(`${count} external patients`, registry(count, 3));
  await runFile(
    '5 studies, 1000 patients, 5 covariates',
    allTheEvidence(1000),
    { covariates: COVARIATES },
    { seconds: 10 },
  );
  for (const [count, limits] of [
    [1000, { seconds: 6 }],
    [10_000, { seconds: 60, megabytes: 1500 }],
  ]) {
    await run(`${count} external patients, a third drift`, registry(count, 3), limits);
    await run(`${count} external patients, none drift`, registry(count, Infinity), limits);
  }
}
