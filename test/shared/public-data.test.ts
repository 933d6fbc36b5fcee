import { readFileSync } from 'node:fs';
import { afterAll, expect, test } from 'vitest';
import { readTable } from '../../core/data/readers/read-table.ts';
import { cli, cliJson, scratchFolder } from '../support/cli.ts';
import { sharedPath } from './folder.ts';

const scratch = scratchFolder();
afterAll(scratch.remove);
const pathOf = (name) => sharedPath('public-data', name);
const tableOf = (name, settings) => readTable(name, readFileSync(pathOf(name)), settings);
const sum = (values) => values.reduce((a, b) => a + b, 0);

const ADAM = [
  {
    files: ['adlbhy.xpt', 'adlbhy.dsjc'],
    shape: [9954, 43],
    code: 'ALT',
    subjects: 254,
    all: [1659, 30_975],
    used: [1659, 30_975],
    days: [-101, 197],
  },
  {
    files: ['adcibc.xpt', 'adcibc.json', 'adcibc.ndjson'],
    shape: [730, 36],
    code: 'CIBICVAL',
    subjects: 236,
    all: [730, 2998],
    used: [562, 2309],
    days: [5, 286],
  },
  {
    files: ['adlbc.dsjc'],
    shape: [37_132, 46],
    code: 'ALT',
    subjects: 254,
    all: [2058, 38_482],
    used: [1812, 33_905],
    days: [-101, 213],
  },
];

test.each(ADAM.flatMap((facts) => facts.files.map((file) => [file, facts])))(
  '%s',
  (file, { shape, code, subjects, all, used, days }) => {
    const { columns, rows } = tableOf(`adam/${file}`);
    expect([rows.length, columns.length]).toEqual(shape);
    const column = (name) =>
      rows
        .filter((row) => row[columns.indexOf('PARAMCD')] === code && row[columns.indexOf('AVAL')] !== null)
        .map((row) => row[columns.indexOf(name)]);
    expect([column('AVAL').length, sum(column('AVAL'))]).toEqual(all);
    expect([Math.min(...column('ADY')), Math.max(...column('ADY'))]).toEqual(days);

    const account = cliJson(['inspect', pathOf(`adam/${file}`), '--parameter', code]);
    expect([account.subjects, account.observations, account.valueSum]).toEqual([subjects, ...used]);
    expect(account.observations + sum(account.excluded.map(({ rows }) => rows))).toBe(shape[0]);
  },
);

test.each([
  ['adcibc.xpt', 'adcibc.json'],
  ['adlbhy.xpt', 'adlbhy.dsjc'],
])('%s and %s hold the same table', (...files) => {
  const [first, second] = files.map((file) =>
    tableOf(`adam/${file}`).rows.map((row) =>
      row.map((cell) => (typeof cell === 'number' ? cell.toFixed(5) : cell)).join('|'),
    ),
  );
  expect(first).toEqual(second);
});

test('baselines, carried-forward rows and the analysis flag are choices', () => {
  const inspect = (file, plan) =>
    cliJson(['inspect', pathOf(`adam/${file}`), '--plan', scratch.write('plan.json', plan)]);
  const baselines = inspect('adlbhy.xpt', {
    data: { parameter: 'ALT' },
    prepare: [{ step: 'beforeTreatment', action: 'exclude', reason: 'test' }],
  });
  expect(baselines.observations).toBe(1659 - 252);
  expect(inspect('adcibc.json', {}).excluded).toMatchObject([{ reason: expect.stringContaining('LOCF'), rows: 168 }]);
  const flagged = inspect('adlbc.dsjc', {
    data: { parameter: 'ALT' },
    prepare: [{ step: 'filter', column: 'ANL01FL', keep: 'Y', reason: 'test' }],
  });
  expect(flagged.excluded.find(({ reason }) => reason.includes('ANL01FL')).rows).toBe(2058 - 318);
});

test('transport files in all their variations', () => {
  const v8 = tableOf('xpt/v8xport.xpt');
  expect([v8.rows.length, v8.rows[0]]).toEqual([5, ['shirts', 'cotton', 2_256_354, 83_952_175]]);
  const numbers = tableOf('xpt/numeric_variations.xpt').rows.flat();
  expect([numbers.length, numbers.filter((n) => n === null).length, numbers.filter((n) => n === 0).length]).toEqual([
    202, 28, 1,
  ]);
  expect(tableOf('xpt/nonascii_value.xpt').rows).toEqual([['MICROS µµ']]);
  expect(tableOf('xpt/utf8.xpt').rows).toEqual([['ελληνικά']]);
  expect(tableOf('xpt/missing_values_or_padding.xpt').rows).toEqual([['TEXT']]);
  expect(['A', 'B'].map((table) => tableOf('xpt/multiple_datasets.xpt', { table }).rows.length)).toEqual([1, 1]);
  expect(cli(['inspect', pathOf('xpt/cport.xpt')])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('CPORT'),
  });
});

test.each([
  ['renal_haematocrit.csv', 'haematocrit', 407, 58_531],
  ['actg315.csv', 'CD4', 46, 361],
])('%s needs only its outcome named', (file, value, subjects, rows) => {
  const plan = scratch.write('plan.json', {
    data: { columns: { value } },
    prepare: [{ step: 'combineRepeats', using: 'mean', reason: 'test' }],
  });
  const account = cliJson(['inspect', pathOf(file), '--plan', plan]);
  expect([account.subjects, account.observations + sum(account.excluded.map((group) => group.rows))]).toEqual([
    subjects,
    rows,
  ]);
});
