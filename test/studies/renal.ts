// Hides the later years of real patients, predicts them, and counts how often the interval holds them.
// npm run study:renal -- [--splits 60] [--seed 1] [--models robust,published] [--drifts 0,-2.5] [--workers N]
import { readFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { fitProblem, posteriorOf } from '../../core/analysis/models/lookup.ts';
import { resolvePlan } from '../../core/analysis/plan.ts';
import { prepareProblem } from '../../core/analysis/prepare-problem.ts';
import { ANALYSIS_NAMES } from '../../core/analysis/result.ts';
import { nodeWorkerPool } from '../../core/hosts/node-pool.ts';
import { Work } from '../../core/jobs/work.ts';
import { RandomStream } from '../../core/math/random.ts';
import { mean, quantiles, summarise } from '../../core/math/summary.ts';
import { DAYS_PER_YEAR, valuesBetween } from '../../core/model/study.ts';
import { sharedPath } from '../shared/folder.ts';

const text = (value) => ({ type: 'string', default: value });
const { values: flags } = parseArgs({
  options: {
    splits: text('60'),
    seed: text('1'),
    models: text('robust,published'),
    drifts: text('0,-2.5'),
    workers: text(undefined),
  },
});
const INTERNAL = 57;
const EXTERNAL = 10;
const DRIFTING = 5;
const WEEK_3 = 20.5 / DAYS_PER_YEAR;

/** The patients who were followed for six years, and seen in the windows that the study uses. */
function readCohort() {
  process.env.BASE_HTA_SHARED ??= '../shared';
  const lines = readFileSync(sharedPath('public-data', 'renal_haematocrit.csv'), 'utf8').trim().split('\n').slice(1);
  const rows = lines.map((line) => line.split(',').map(Number)).filter(([, , value]) => value > 0);
  return [...Map.groupBy(rows, ([id]) => id).values()]
    .map((own) => {
      const visits = [...Map.groupBy(own, ([, time]) => time)].sort(([a], [b]) => a - b);
      return {
        times: Float64Array.from(visits, ([time]) => time),
        values: Float64Array.from(visits, ([, repeats]) => mean(repeats.map(([, , value]) => value))),
      };
    })
    .filter((patient) => patient.times.at(-1) >= 6 && valuesBetween([patient], WEEK_3, 2).length > 0);
}

function observedUntil({ times, values }, end, drift = 0) {
  const isSeen = (_, i) => times[i] >= WEEK_3 && times[i] <= end;
  return { times: times.filter(isSeen), values: values.map((value, i) => value + drift * times[i]).filter(isSeen) };
}

/** Each patient counts once, however often seen. */
function hiddenMean(patients, year) {
  const near = patients.map((patient) => valuesBetween([patient], year - 0.5, year + 0.5));
  return mean(near.filter((values) => values.length > 0).map(mean));
}

async function predictSplit(cohort, split, model, drift, work) {
  const drawn = [...new RandomStream(Number(flags.seed), `split/${split}`).permutation(cohort.length)].map(
    (k) => cohort[k],
  );
  const internal = drawn.slice(0, INTERNAL);
  const data = {
    internal: internal.map((patient) => observedUntil(patient, 2)),
    external: drawn
      .slice(INTERNAL, INTERNAL + EXTERNAL)
      .map((patient, k) => observedUntil(patient, 5, k < DRIFTING ? drift : 0)),
  };
  const plan = resolvePlan({ model, draws: 4000 });
  const { problem, positions } = prepareProblem(data, plan);
  const fit = await fitProblem(problem, plan, work);
  const predictionsOf = (name) => {
    const trend = posteriorOf(problem, fit.draws[name]).centreAt;
    return Object.fromEntries(
      [3, 5].map((year) => [year, { ...summarise(trend(year)), truth: hiddenMean(internal, year) }]),
    );
  };
  return {
    ...Object.fromEntries(ANALYSIS_NAMES.map((name) => [name, predictionsOf(name)])),
    inclusion: positions.map((position) => fit.inclusion[position]),
    information: fit.information,
  };
}

function printRows(model, drift, splits) {
  const average = (of) => mean(splits.map(of));
  const covers = ({ lower, upper, truth }) => Number(lower <= truth && truth <= upper);
  for (const name of ANALYSIS_NAMES) {
    const [year3, year5] = [3, 5].map((year) => average((split) => covers(split[name][year])));
    const error = average((split) => Math.abs(split[name][5].mean - split[name][5].truth));
    const [width] = quantiles(
      splits.map((split) => split[name][5].upper - split[name][5].lower),
      [0.5],
    );
    console.log(
      `| ${model} | ${drift} | ${name} | ${[year3, year5, error].map((x) => x.toFixed(2)).join(' | ')} | ${width.toFixed(1)} |`,
    );
    if (model === 'robust' && drift === 0 && name === 'averaged' && !(year5 >= 0.9 && error <= 1.8 && width <= 8)) {
      console.error('MISSED: year 5 covered in 0.90 of splits, a mean error of 1.8 and a median width of 8');
      process.exitCode = 1;
    }
  }
  const [unchanged, drifting, bits, hardly] = [
    ({ inclusion }) => mean(inclusion.slice(DRIFTING)),
    ({ inclusion }) => mean(inclusion.slice(0, DRIFTING)),
    ({ information }) => information.bitsPerPatient,
    ({ information }) => Number(information.hardlyMoved),
  ].map((of) => average(of).toFixed(2));
  return `| ${model} | ${drift} | ${unchanged} | ${drifting} | ${bits} | ${hardly} |`;
}

const cohort = readCohort();
const pool = nodeWorkerPool(flags.workers && Number(flags.workers));
const selections = [];
console.log(`${flags.splits} splits of ${cohort.length} patients, seed ${flags.seed}\n`);
console.log('| Model | Drift | Analysis | Covers year 3 | Covers year 5 | Mean error, year 5 | Median width, year 5 |');
for (const drift of flags.drifts.split(',').map(Number)) {
  for (const model of flags.models.split(',')) {
    const splits = [];
    for (let split = 0; split < Number(flags.splits); split++)
      splits.push(await predictSplit(cohort, split, model, drift, new Work(pool)));
    selections.push(printRows(model, drift, splits));
  }
}
pool.close();
console.log(
  '\n| Model | Drift | Inclusion, unchanged | Inclusion, drifting | Bits a patient | Warned as uninformative |',
);
console.log(selections.join('\n'));
