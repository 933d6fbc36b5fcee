// Hides the later years of real patients, predicts them under each model, and scores the intervals.
// npm run study:cohorts -- [--parts drift,means,two,real] [--splits 60] [--slow-splits 12] [--models …] [--scenarios …]
//                          [--cohorts …] [--external 10] [--seed 1] [--keep FOLDER] [--workers N]
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { nodeWorkerPool } from '../../../core/hosts/node-pool.ts';
import { Work } from '../../../core/jobs/work.ts';
import { EVIDENCE_PARTS, evidenceTables, evidenceTrials } from './evidence.ts';
import { kept, predict } from './predict.ts';
import { COHORTS, readCohort, splitOf } from './splits.ts';
import { studyTables } from './tables.ts';

/** They take several times as long, and so get only the first few splits. */
const SLOW_MODELS = ['published', 'robust'];

const text = (value) => ({ type: 'string', default: value });
const { values: flags } = parseArgs({
  options: {
    parts: text(['drift', ...Object.keys(EVIDENCE_PARTS)].join(',')),
    splits: text('60'),
    'slow-splits': text('12'),
    models: text('published,robust,mixture'),
    scenarios: text('none,half,all,half-late'),
    cohorts: text(Object.keys(COHORTS).join(',')),
    external: text('10'),
    seed: text('1'),
    keep: text(undefined),
    workers: text(undefined),
  },
});
process.env.BASE_HTA_SHARED ??= '../shared';
if (flags.keep) mkdirSync(flags.keep, { recursive: true });

const cohorts = flags.cohorts.split(',').map((name) => readCohort(name));
const seed = Number(flags.seed);
const externalSize = Number(flags.external);
const pool = nodeWorkerPool(flags.workers && Number(flags.workers));

const keep = (name, compute) => kept(flags.keep && join(flags.keep, `${name}.json`), compute);

async function trialsOf(scenario, cohort, model) {
  const count = Math.min(Number(flags.splits), SLOW_MODELS.includes(model) ? Number(flags['slow-splits']) : Infinity);
  const trials = [];
  for (let split = 0; split < count; split++) {
    const { data, truth } = splitOf(cohort, scenario, { split, seed, externalSize });
    const name = [model, cohort.name, scenario, externalSize, seed, split].join('-');
    const prediction = await keep(name, () => predict(cohort, data, model, new Work(pool)));
    trials.push({
      ...prediction,
      model,
      scenario,
      truth,
      cohort: cohort.name,
      sd: cohort.sd,
      unloggedSd: cohort.unloggedSd,
    });
  }
  return trials;
}

const parts = flags.parts.split(',');
const trials = [];
for (const scenario of parts.includes('drift') ? flags.scenarios.split(',') : []) {
  for (const cohort of cohorts) {
    console.error(`${scenario}: ${cohort.name}`);
    for (const model of flags.models.split(',')) trials.push(...(await trialsOf(scenario, cohort, model)));
  }
}
const ofEvidence = [];
for (const part of parts.filter((name) => name !== 'drift')) {
  for (const cohort of cohorts) {
    console.error(`${part}: ${cohort.name}`);
    const options = { splits: Number(flags.splits), seed };
    ofEvidence.push(...(await evidenceTrials(part, cohort, options, keep, new Work(pool))));
  }
}
pool.close();
console.log(
  `Eligible patients: ${cohorts.map(({ name, patients }) => `${name} ${patients.length}`).join(', ')}. Seed ${seed}.\n`,
);
console.log([studyTables(trials), evidenceTables(ofEvidence)].filter(Boolean).join('\n\n'));
