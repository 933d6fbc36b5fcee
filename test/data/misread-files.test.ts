import { existsSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { accountOf } from '../../core/data/account.ts';
import { figuresOf, read, step, warningsOf } from './read.ts';

// Invented patients, in files as Excel, R, REDCap and SAS write them. Figures are patients, observations and their sum.

function readFixture(name, { data, prepare = [] } = {}) {
  const planPath = `test/data/fixtures/${name.replace(/\.\w+$/, '.plan.json')}`;
  const plan = existsSync(planPath) ? JSON.parse(readFileSync(planPath, 'utf8')) : {};
  const merged = { data: { ...plan.data, ...data }, prepare: [...(plan.prepare ?? []), ...prepare] };
  return read(readFileSync(`test/data/fixtures/${name}`), merged, name);
}

const WEEK_52 = 364 / 365.25;

test.each([
  ['sdtm-below-limit.csv', [3, 12, 276], /"<1" was replaced by 0.5 at 2 visits/],
  ['dtype-halflloq.csv', [3, 12, 276], /Left out 1 derived or carried-forward row/],
  ['merged-value-wide.xlsx', [3, 10, 222], /merged outcome cell was read once/],
  ['superscript-footnote.xlsx', [3, 12, 290], /footnote mark was left off 1 value: "28¹"/],
  ['time-unit-column.csv', [3, 12, 290], /^$/, 1],
  ['minus-99.csv', [3, 12, 184], /-99 looks like a code for "missing"/],
  ['r-row-names-empty-last-column.tsv', [3, 12, 290], /^$/],
  ['redcap-treatment-date-once.csv', [3, 12, 290], /^Left out 3 visits with no time.$/],
  ['week-labels.csv', [3, 12, 290], /^$/],
  ['percent-signs.csv', [3, 12, 290], /^$/],
  ['sas-date-numbers.csv', [3, 12, 290], /^$/],
  ['two-row-header.xlsx', [3, 12, 290], /column names are in rows 3 and 4/],
])('%s is read as %j', (name, figures, warnings, followUp = WEEK_52) => {
  const data = readFixture(name);
  expect(figuresOf(data)).toEqual(figures);
  expect(accountOf(data).studies.internal.longestFollowUp).toBe(followUp);
  expect(warningsOf(data)).toMatch(warnings);
});

test.each([
  [
    'mean-sd-rows.xlsx',
    /row 5: .*"filter" step that drops "Mean", "SD"/,
    { prepare: [step('filter', { column: 'Patient', drop: ['Mean', 'SD'] })] },
  ],
  [
    'mixed-units-avalu.csv',
    /row 6, column "AVALU": .*4 values in "IU\/mL".*"convertUnit"/,
    { prepare: [step('convertUnit', { from: 'IU/mL', to: '%', factor: 100 })] },
  ],
  ['sdtm-two-tests.csv', /which parameter \(LBTESTCD\).*"FACTIX", "ALT"/, { data: { parameter: 'FACTIX' } }],
  [
    'less-than-number-format.xlsx',
    /row 13, column "value": .*shows "<1".*"substitute"/,
    { prepare: [step('substitute', { text: '<1', value: 0.5 })] },
    [3, 12, 283.5],
  ],
  ['subjid-per-site.csv', /row 6, column "SITEID": .*"data.columns.site"/, { data: { columns: { site: 'SITEID' } } }],
  [
    'avisitn-999.csv',
    /row 14, column "AVISITN": this looks like a code/,
    { prepare: [step('filter', { column: 'AVISITN', drop: 999 })] },
  ],
  [
    'r-mangled-day-minus-7.csv',
    /column "Day..7": .*"data.visits"/,
    {
      data: { visits: { 'Day..7': -7, 'Day.28': 28, 'Day.84': 84, 'Day.182': 182 }, timeUnit: 'days' },
      prepare: [step('beforeTreatment', { action: 'keep' })],
    },
  ],
  ['r-reshape-wide.csv', /what is the unit of time/, { data: { timeUnit: 'weeks' } }, [3, 11, 283]],
])('%s is a question, which the plan answers', (name, question, answer, figures = [3, 12, 290]) => {
  expect(() => readFixture(name)).toThrow(question);
  expect(figuresOf(readFixture(name, answer))).toEqual(figures);
});

test.each(['uncalculated-formulas-some.xlsx', 'formula-no-result.xlsx'])('%s must be saved by Excel first', (name) => {
  expect(() => readFixture(name)).toThrow(/row 4, column "value": .*Open the workbook in Excel, save it/);
});
