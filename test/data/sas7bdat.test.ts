import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readTable } from '../../core/data/readers/read-table.ts';
import { sas7bdatOf } from '../support/sas7bdat.ts';
import { figuresOf, read, step, visitsOf, warningsOf } from './read.ts';
import { fuzz, LAYOUTS } from './sas7bdat-fuzz.ts';

const text = fc.oneof(
  fc.stringMatching(/^[a-cé€@]([a-c @]{0,90}[a-c])?$/, { size: 'max' }),
  fc.constantFrom(null, 'x'.repeat(40), 'abcdefghijklmnopqrs'.repeat(5)),
);
const row = fc.tuple(
  fc.option(fc.double({ noNaN: true, noDefaultInfinity: true })),
  text,
  fc.integer({ min: -4000, max: 4000 }),
);

test.each(LAYOUTS)('a table reads back the same from %j', (layout) => {
  fc.assert(
    fc.property(fc.array(fc.tuple(row, fc.boolean()), { maxLength: 90, size: 'max' }), (marked) => {
      const all = [[[0, 'first', 0], false], ...marked];
      const deleted = all.flatMap(([, isDeleted], k) => (isDeleted ? [k] : []));
      const bytes = sas7bdatOf([['value', 'naïve_name', 'short'], ...all.map(([cells]) => cells)], {
        ...layout,
        deleted,
        widths: { short: 3 },
      });
      const { columns, rows } = readTable('any name', bytes);
      expect([columns, ...rows]).toEqual([
        ['value', 'naïve_name', 'short'],
        ...all.flatMap(([cells, isDeleted]) => (isDeleted ? [] : [cells])),
      ]);
    }),
    { seed: 17, numRuns: 6 },
  );
});

test('dates, datetimes and special missing values', () => {
  const table = [
    ['USUBJID', 'TRTSDT', 'ADT', 'AVAL'],
    ...[30, null, { missing: 'B' }].map((value, k) => ['P1', 21_915, (21_929 + k) * 86_400 + 3600, value]),
  ];
  const bytes = sas7bdatOf(table, { formats: { TRTSDT: 'DATE', ADT: 'E8601DT' } });
  expect(readTable('a', bytes).rows[2]).toEqual(['P1', '2020-01-01', '2020-01-17T01:00:00', '.B']);
  expect(visitsOf(read(bytes))).toEqual([['internal', 'P1', 14 / 365.25, 30]]);
  expect(warningsOf(read(bytes))).toMatch(
    /special missing values \(".B"\).*1 visit[^]*Left out 2 visits with no value/,
  );
  expect(figuresOf(read(bytes, { prepare: [step('substitute', { text: '.B', value: 0.5 })] }))).toEqual([1, 2, 30.5]);
});

test('text is in the encoding that the file declares, or that the plan gives', () => {
  const fileIn = (encoding) => sas7bdatOf([['name'], [Buffer.from([0xc0, 0xed, 0xff])]], { encoding });
  expect([61, 62, 0].map((encoding) => readTable('a', fileIn(encoding)).rows[0][0])).toEqual(['Аня', 'Àíÿ', 'Àíÿ']);
  expect([61, 0].map((encoding) => readTable('a', fileIn(encoding)).notes.length)).toEqual([0, 1]);
  expect(readTable('a', fileIn(62), { encoding: 'windows-1251' }).rows).toEqual([['Аня']]);
});

test('a file that is cut off anywhere is refused', () => {
  const bytes = sas7bdatOf([['value'], ...Array.from({ length: 900 }, (_, k) => [k])]);
  for (let length = 32; length < bytes.length; length += 352)
    expect(() => readTable('cut.sas7bdat', bytes.subarray(0, length))).toThrow(
      /cut\.sas7bdat: the file is damaged or cut off/,
    );
});

test('seeded mutations are refused in words, or read as a table no larger than the true one', () => {
  const { refused, read: accepted } = fuzz(1200, 17);
  expect(Math.min(refused, accepted)).toBeGreaterThan(100);
});
