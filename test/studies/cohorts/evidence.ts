// The study's second part: published means, two external studies, and real differences between groups of patients.
import { forecasterOf } from '../../../core/analysis/models/lookup.ts';
import { mean, standardDeviation, summarise } from '../../../core/math/summary.ts';
import { fitMixtureAveraged, measured } from './predict.ts';
import { splitOf, TARGET_YEAR } from './splits.ts';
import { decimals, groups, markdown, meanScores, SCORES } from './tables.ts';

/** Each trial borrows from patients of another kind. `covariates` are the columns in which the two overlap. */
const REAL_DIFFERENCES = {
  'younger from older': {
    cohort: 'acuity',
    isInTrial: ({ age_band: band }) => band < '80',
    covariates: ['baseline_va', 'female', 'group'],
  },
  'aflibercept from ranibizumab': {
    cohort: 'acuity',
    isInTrial: ({ group }) => group === 'aflibercept',
    covariates: ['baseline_va', 'female', 'age_band'],
  },
  'double from single lungs': {
    cohort: 'lung',
    isInTrial: ({ group }) => group === 'double',
    covariates: ['age', 'female', 'diagnosis'],
  },
};
/** A larger external study is sampled, which is slower, and gets this share of the splits. */
const LARGER = { externalSize: 50, share: 1 / 3 };

/** As a paper would give them: at each whole year, the mean of each patient's nearest visit within half a year. */
function publishedMeans(patients, hasSds) {
  const years = Array.from({ length: TARGET_YEAR + 1 }, (_, year) => year);
  const nearestVisit = ({ times, values }, year) => {
    const gaps = [...times].map((time) => Math.abs(time - year));
    const visit = gaps.indexOf(Math.min(...gaps));
    return gaps[visit] <= 0.5 ? [{ time: times[visit], value: values[visit] }] : [];
  };
  const rows = years
    .map((year) => patients.flatMap((patient) => nearestVisit(patient, year)))
    .map((visits) => ({ times: visits.map(({ time }) => time), values: visits.map(({ value }) => value) }))
    .filter(({ values }) => values.length > 1);
  return {
    name: 'published',
    times: Float64Array.from(rows, ({ times }) => mean(times)),
    means: Float64Array.from(rows, ({ values }) => mean(values)),
    counts: Float64Array.from(rows, ({ values }) => values.length),
    sds: Float64Array.from(rows, ({ values }) => (hasSds ? standardDeviation(values) : NaN)),
  };
}

async function predictAveraged(data, changes, work) {
  const { problem, draws, studiesDiffer } = await fitMixtureAveraged(data, changes, work);
  return {
    analyses: {
      averaged: { mean: summarise(forecasterOf(problem, draws).forecast({ times: [TARGET_YEAR] }).centres[0]) },
    },
    differs: problem.names.studies.map(({ study }) => studiesDiffer[study]),
  };
}

/** Without SDs the log scale is refused, so a logged cohort is then published as means of logs. */
function* meansCases(cohort, options) {
  for (const scenario of ['none', 'half', 'all']) {
    for (const hasSds of [true, false]) {
      const { data, truth } = splitOf(cohort, scenario, options);
      const isLogScale = hasSds && cohort.isLogged;
      const { internal, external } = isLogScale ? measured(cohort, data) : data;
      yield {
        labels: { part: 'means', scenario, given: hasSds ? 'Means and SDs' : 'Means alone' },
        data: { internal, external: [], summaries: [publishedMeans(external, hasSds)] },
        plan: { transform: isLogScale ? 'log' : undefined },
        truth,
      };
    }
  }
}

/** The first five patients drift, and are the first study. */
function* twoStudyCases(cohort, options) {
  const { data, truth } = splitOf(cohort, 'half', options);
  const external = data.external.map((patient, k) => ({ ...patient, externalStudy: Number(k >= 5) }));
  yield { labels: { part: 'two', given: 'Two studies' }, data: { ...data, external }, truth };
  yield { labels: { part: 'two', given: 'Pooled into one' }, data, truth };
}

function* realCases(cohort, options, splits) {
  const sizes = options.split < LARGER.share * splits ? [10, LARGER.externalSize] : [10];
  for (const [scenario, { isInTrial, covariates, ...design }] of Object.entries(REAL_DIFFERENCES)) {
    if (design.cohort !== cohort.name) continue;
    for (const externalSize of sizes) {
      for (const used of [[], covariates]) {
        const { data, truth } = splitOf(cohort, 'none', { ...options, externalSize, isInTrial, covariates: used });
        yield {
          labels: {
            part: 'real',
            scenario,
            size: `${data.internal.length}, ${data.external.length}`,
            given: used.length > 0 ? 'With' : 'Without',
          },
          data,
          plan: { subsets: { iterations: 500 } },
          truth,
        };
      }
    }
  }
}

export const EVIDENCE_PARTS = { means: meansCases, two: twoStudyCases, real: realCases };

/** `keep(name, compute)` gives a prediction, which it may have saved before. */
export async function evidenceTrials(part, cohort, { splits, seed }, keep, work) {
  const trials = [];
  for (let split = 0; split < splits; split++) {
    for (const { labels, data, plan, truth } of EVIDENCE_PARTS[part](cohort, { split, seed }, splits)) {
      const name = [...Object.values(labels), cohort.name, seed, split].join('-');
      const prediction = await keep(name, () => predictAveraged(data, plan, work));
      trials.push({ ...labels, ...prediction, truth, cohort: cohort.name, sd: cohort.sd });
    }
  }
  return trials;
}

export function evidenceTables(trials) {
  const rowsOf = (part, keys, more) =>
    groups(
      trials.filter((trial) => trial.part === part),
      ...keys,
    ).map(([names, own]) => [...names, own.length, ...meanScores(own), ...more(own)]);
  const differs = (own, study = 0) => decimals(mean(own.map((trial) => trial.differs[study])));
  const lowest = (own) => Math.min(...groups(own, 'cohort').map(([, ofCohort]) => Number(meanScores(ofCohort)[0])));
  const ofTwo = (own) =>
    own[0].differs.length < 2
      ? ['', '', '']
      : [
          differs(own, 0),
          differs(own, 1),
          decimals(mean(own.map(({ differs: [first, second] }) => Number(first > second)))),
        ];
  return [
    markdown(
      'The external patients reduced to six means',
      ['Scenario', 'Published', 'Trials', ...SCORES, 'Lowest cohort', 'Study differs'],
      rowsOf('means', ['scenario', 'given'], (own) => [decimals(lowest(own)), differs(own)]),
    ),
    markdown(
      'Two external studies, of which the first drifts',
      ['Given as', 'Trials', ...SCORES, 'First differs', 'Second differs', 'First is likelier'],
      rowsOf('two', ['given'], ofTwo),
    ),
    markdown(
      'Real differences',
      ['Trial, and external study', 'Patients', 'Covariates', 'Trials', ...SCORES, 'Study differs'],
      rowsOf('real', ['scenario', 'size', 'given'], (own) => [differs(own)]),
    ),
  ]
    .filter(Boolean)
    .join('\n\n');
}
