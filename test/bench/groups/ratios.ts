// The exact engine's targets. Each is a ratio of two commands that are run in turn, so it holds on any machine.
import { existsSync } from 'node:fs';
import { sharedPath } from '../../shared/folder.ts';
import { COHORTS, readCohort, splitOf } from '../../studies/cohorts/splits.ts';
import { EXAMPLE } from '../../support/cli.ts';
import { rowsOf } from '../../support/noisy-patients.ts';
import { csvOf } from '../../support/trial.ts';
import { referenceCase, simulatedCase } from '../cases.ts';
import { compare, median, reportRatio, summaryOf } from '../compare.ts';
import { measure, report } from '../measure.ts';
import { OPTIONS } from '../options.ts';

const SPLITS = ['none', 'half'];

function splitCase(scratch, cohort, split, model) {
  const { data } = splitOf(cohort, SPLITS[split], { split, seed: 1 });
  const rows = ['internal', 'external']
    .flatMap((study) => rowsOf(study, data[study]))
    .map((row) => (cohort.isLogged ? row.with(3, Math.exp(row[3])) : row));
  const plan = { model, transform: cohort.isLogged ? 'log' : undefined };
  return ['--data', scratch.write('split.csv', csvOf(rows)), '--plan', scratch.write('split.json', plan)];
}

export default async function (scratch) {
  let projects = 0;
  const newProject = () => ['--project', scratch.path(`${++projects}.base`)];
  const run = (flags, launcher) => measure(['run', ...flags, ...newProject(), '--json'], 1, launcher);

  async function sensitivity(launcher) {
    const project = newProject();
    await measure(['run', '--data', EXAMPLE, ...project], 1, launcher);
    return measure(['check', 'sensitivity', ...project], 1, launcher);
  }

  async function compareSplits(dense) {
    const splits = [];
    const denseRuns = [];
    for (const name of Object.keys(COHORTS)) {
      const cohort = readCohort(name);
      denseRuns.push(await run(dense));
      for (const model of ['published', 'robust']) {
        for (const split of SPLITS.keys()) {
          splits.push(await run(splitCase(scratch, cohort, split, model)));
          report(`  ${name}, ${model}, split ${split}`, splits.at(-1));
        }
      }
    }
    const base = summaryOf(denseRuns, median);
    reportRatio('the median split, to well-separated', summaryOf(splits, median), base, 2);
    reportRatio(
      'the slowest split, to well-separated',
      summaryOf(splits, (sorted) => sorted.at(-1)),
      base,
      4,
    );
  }

  if (!OPTIONS.against) console.log('For the ratios to an older build, name its folder with --against.');
  const dense = referenceCase('well-separated');
  if (dense) await compare('well-separated', (launcher) => run(dense, launcher), 5, 0.6);
  if (dense && existsSync(sharedPath('public-data'))) await compareSplits(dense);
  await compare('the example’s sensitivity set', sensitivity, 1, 1 / 3);
  const sixteen = simulatedCase(scratch, { external: 16, relevant: 16 });
  await compare('16 relevant patients', (launcher) => run(sixteen, launcher), 1, 1 / 4);
}
