import fc from 'fast-check';
import { expect, test } from 'vitest';
import { accountOf } from '../../core/data/account.ts';
import { buildDataSet } from '../../core/data/data-set.ts';
import { exclusionTable } from '../../core/report/tables/data.ts';
import { csvOf, sourceOf } from '../support/trial.ts';
import { read, reasonsOf, visitsOf, warningsOf } from './read.ts';

const reason = 'As planned';
const prepared = (rows, ...steps) =>
  read(csvOf(rows, 'id,time,value,band'), { prepare: steps.map((step) => ({ reason, ...step })) });
const seriesOf = (data) => visitsOf(data).map((visit) => visit.slice(1).join(' '));
const ROWS = [
  ['A', 0, 1, 'high'],
  ['A', 1, 2, 'high'],
  ['A', 2, 3, 'high'],
  ['B', 0, 4, 'low'],
];

test.each([
  [{ step: 'filter', column: 'BAND', keep: ['Low'] }, ['B 0 4']],
  [{ step: 'filter', column: 'time', drop: [0, 2] }, ['A 1 2']],
  [{ step: 'excludePatient', subject: 'A' }, ['B 0 4']],
  [{ step: 'excludeVisit', subject: 'A', year: 1 }, ['A 0 1', 'A 2 3', 'B 0 4']],
  [{ step: 'excludeVisit', subject: 'A', row: 2 }, ['A 1 2', 'A 2 3', 'B 0 4']],
  [{ step: 'window', fromYear: 0.5, toYear: 1 }, ['A 1 2']],
  [{ step: 'substitute', text: 3, value: null }, ['A 0 1', 'A 1 2', 'B 0 4']],
])('%j leaves rows out with its reason', (step, expected) => {
  const data = prepared(ROWS, step);
  expect(seriesOf(data)).toEqual(expected);
  expect(Object.entries(reasonsOf(data))).toEqual([[expect.stringContaining(reason), ROWS.length - expected.length]]);
});

test('visits before treatment need a step', () => {
  const rows = [
    ['A', -0.2, 1, ''],
    ['A', -0.1, 2, ''],
    ['A', 1, 3, ''],
  ];
  expect(() => prepared(rows)).toThrow(/row 2, column "time": this visit is before treatment/);
  expect(seriesOf(prepared(rows, { step: 'beforeTreatment', action: 'exclude' }))).toEqual(['A 1 3']);
  expect(seriesOf(prepared(rows, { step: 'beforeTreatment', action: 'lastAsBaseline' }))).toEqual(['A 0 2', 'A 1 3']);
  expect(seriesOf(prepared(rows, { step: 'beforeTreatment', action: 'keep' }))).toHaveLength(3);
});

test.each([
  ['mean', 4],
  ['median', 2],
  ['first', 9],
  ['last', 2],
])('repeated times combine by %s', (using, value) => {
  expect(
    seriesOf(
      prepared(
        [9, 1, 2].map((v) => ['A', 1, v, '']),
        { step: 'combineRepeats', using },
      ),
    ),
  ).toEqual([`A 1 ${value}`]);
});

test('a value such as <1 needs a substitute, unless its row is left out', () => {
  const rows = [...ROWS, ['B', 3, '<1', 'low']];
  expect(() => prepared(rows)).toThrow(/row 6, column "value": "<1" is not a number.*"substitute"/);
  expect(seriesOf(prepared(rows, { step: 'substitute', text: '<1', value: 0.5 }))).toContain('B 3 0.5');
  expect(seriesOf(prepared(rows, { step: 'window', toYear: 2 }))).toHaveLength(4);
});

test('a step needs a reason, and one that does nothing is not passed over', () => {
  expect(() => prepared(ROWS, { step: 'window', toYear: 1, reason: ' ' })).toThrow(/needs a reason/);
  expect(() => prepared(ROWS, { step: 'excludePatient', subject: 'Z' })).toThrow(/matches no row of patient "Z"/);
  expect(warningsOf(prepared(ROWS, { step: 'window', toYear: 1, study: 'external' }))).toMatch(
    /step 1 \(window\) changed nothing/,
  );
});

test('a typing slip is flagged with its row', () => {
  const data = prepared(Array.from({ length: 20 }, (_, k) => ['A', k / 10, k === 7 ? 370 : 30 + k, '']));
  expect(data.warnings).toMatchObject([{ rows: [9] }]);
  expect(warningsOf(data)).toContain('Far outside the usual range');
});

test('every row is used or excluded, exactly once', () => {
  const row = fc.tuple(
    fc.constantFrom('A', 'B'),
    fc.constantFrom(-2, -1, 0, 1, 2, 9, 'NA'),
    fc.constantFrom(1, 2, '', '.', 'na', '<1'),
    fc.constantFrom('high', 'low'),
  );
  const steps = [
    { step: 'filter', column: 'band', keep: 'high' },
    { step: 'window', toYear: 5 },
    { step: 'substitute', text: '<1', value: 0.5 },
    { step: 'beforeTreatment', action: 'lastAsBaseline' },
    { step: 'combineRepeats', using: 'mean' },
  ];
  fc.assert(
    fc.property(fc.array(row, { maxLength: 30, size: 'max' }), (rows) => {
      const data = prepared([ROWS[1], ...rows], ...steps);
      const excluded = data.excluded.flatMap(({ ranges }) =>
        ranges.flatMap(([first, last]) => Array.from({ length: last - first + 1 }, (_, k) => first + k)),
      );
      const all = [...data.internal.flatMap((patient) => [...patient.rows]), ...excluded].sort((a, b) => a - b);
      expect(all).toEqual(Array.from({ length: rows.length + 1 }, (_, k) => k + 2));
      expect(accountOf(data).observations + data.excluded.reduce((sum, { rows }) => sum + rows, 0)).toBe(
        rows.length + 1,
      );
    }),
    { seed: 13, numRuns: 200 },
  );
});

test('a value that is left out as before treatment need not be readable, and any other must be', () => {
  const rows = [
    ['A', -0.1, '<1', ''],
    ['A', 0, 2, ''],
    ['A', 1, 3, ''],
  ];
  const exclude = { step: 'beforeTreatment', action: 'exclude' };
  const data = prepared(rows, exclude);
  expect([seriesOf(data), reasonsOf(data)]).toEqual([['A 0 2', 'A 1 3'], { [`Before treatment: ${reason}`]: 1 }]);
  expect(() => prepared(rows, { ...exclude, action: 'keep' })).toThrow(/row 2.*"<1" is not a number/);
  expect(() => prepared(rows, { ...exclude, study: 'external' })).toThrow(/row 2.*"<1" is not a number/);
  expect(() => prepared(rows.with(1, ['A', 0, '<1', '']), exclude)).toThrow(/row 3.*"<1" is not a number/);
});

test('two files of one name are told apart by their study', () => {
  const fileOf = (study, value) =>
    sourceOf(csvOf([...ROWS, ['B', 1, value, '']], 'id,time,value,band'), 'lab.csv', study);
  const both = (value) => buildDataSet([fileOf('internal', 5), fileOf('external', value)], {});
  expect(() => both('x')).toThrow(/^lab\.csv \(external study\), row 6, column "value"/);
  const account = accountOf(both(''));
  expect(account.warnings[0]).toMatch(/^lab\.csv \(external study\), row 6: Left out 1 visit/);
  expect(exclusionTable(account).rows).toEqual([['lab.csv (external study)', 'No value', 1, '6']]);
});

test('an ADaM file with no rows is refused as such, and not for its parameter', () => {
  expect(() => read('USUBJID,PARAMCD,ADY,AVAL\n', { data: { parameter: 'FIX' } })).toThrow(
    /no rows below the column names/,
  );
});
