import { expect, test } from 'vitest';
import { csvOf } from '../support/trial.ts';
import { transportOf, workbookOf } from '../support/writers.ts';
import { read, reasonsOf, step, visitsOf, warningsOf } from './read.ts';

// Values below a limit, cells that show something other than they store, and codes.

const valuesOf = (data) => visitsOf(data).map((visit) => visit[3]);
const halfOf = (text) => ({ prepare: [step('substitute', { text, value: 0.5 })] });

test('SDTM LB needs no plan', () => {
  const table = [
    [
      'STUDYID',
      'DOMAIN',
      'USUBJID',
      'LBSEQ',
      'LBTESTCD',
      'LBTEST',
      'LBORRES',
      'LBSTRESC',
      'LBSTRESN',
      'LBSTRESU',
      'LBDRVFL',
      'VISIT',
      'VISITDY',
      'LBDTC',
      'LBDY',
    ],
    ...[
      [-7, 1],
      [1, 2],
      [1, 1.5, 'Y'],
      [29, 30],
      [85, null],
    ].map(([day, value, derived = ''], k) => [
      'S1',
      'LB',
      'P1',
      k,
      'FACTIX',
      'Factor IX',
      String(value ?? ''),
      String(value ?? ''),
      value,
      '%',
      derived,
      'WEEK 4',
      28,
      '2020-02',
      day,
    ]),
  ];
  const data = read(transportOf({ LB: table }), {}, 'lb.xpt');
  expect(visitsOf(data).map(([, , time, value]) => [Math.round(time * 365.25), value])).toEqual([
    [-7, 1],
    [0, 2],
    [28, 30],
  ]);
  expect(reasonsOf(data)).toEqual({ 'Derived, not observed (LBDRVFL Y)': 1, 'No value': 1 });
});

test.each([
  ['USUBJID,LBDY,LBSTRESN,LBSTRESC', '30,30', ',BELOW LLOQ', 'BELOW LLOQ'],
  ['USUBJID,LBDY,LBSTRESN,LBSTRESC,LBORRES', '30,30,30', ',,< 1.0', '< 1.0'],
  ['USUBJID,LBDY,LBSTRESN,LBSTRESC', '30,30', ',ND', 'ND'],
  ['USUBJID,ADY,AVAL,LBSTRESC', '30,30', ',>150', '>150'],
  ['USUBJID,ADY,AVAL,AVALC', '30,30', ',Not detected', 'Not detected'],
  ['id,day,value,comment', '30,', ',result was below the limit', 'result was below the limit'],
  ['id,day,value,BLQ', '30,0', ',1', 'BLQ'],
])('a limit beside an empty value does not vanish: %s', (header, first, second, text) => {
  const file = `${header}\nP,8,${first}\nP,15,${second}\n`;
  expect(() => read(file)).toThrow(`"${text}" is outside the assay's range`);
  expect(valuesOf(read(file, halfOf(text)))).toEqual([30, 0.5]);
});

test.each(['USUBJID,LBDY,LBSTRESN,LBSTRESC\nP,8,30,30\nP,15,1,<1\n', 'id,day,value,operator\nP,8,30,=\nP,15,1,<\n'])(
  'a number beside a limit is used aloud, unless a step gives another: %j',
  (file) => {
    expect([valuesOf(read(file)), warningsOf(read(file))]).toEqual([
      [30, 1],
      expect.stringMatching(/own number to 1 result.*"<1"/),
    ]);
    expect(valuesOf(read(file, halfOf('<1')))).toEqual([30, 0.5]);
  },
);

test('an age group or another test is not a limit of the outcome', () => {
  expect(valuesOf(read('id,day,value,age,alt\nP,8,30,<65,22\nP,15,,<65,<5\n'))).toEqual([30]);
});

test('a DTYPE that puts a number to an observed result keeps the row, once', () => {
  const adam = (...rows) => csvOf([['P', 8, 30, '', ''], ...rows], 'USUBJID,ADY,AVAL,AVALC,DTYPE');
  for (const type of ['LLOQ', 'HALFLOD', 'BLQ', 'IMPUTED'])
    expect(valuesOf(read(adam(['P', 15, 0.4, '<1', type])))).toEqual([30, 0.4]);
  expect(valuesOf(read(adam(['P', 15, 0.4, '<1', 'LOCF'])))).toEqual([30]);
  const twice = adam(['P', 15, '', '<1', ''], ['P', 15, 0.4, '', 'HALFLLOQ']);
  expect([valuesOf(read(twice)), valuesOf(read(twice, halfOf('<1')))]).toEqual([
    [30, 0.4],
    [30, 0.5],
  ]);
});

/** A workbook whose second value is `cell`, in C3. */
function withCell(cell, adjust = () => undefined, first = 30) {
  const rows = [
    ['subject', 'week', 'value'],
    ['P1', 4, first],
    ['P1', 8, cell],
  ];
  return workbookOf({ Data: rows }, (workbook) => adjust(workbook.worksheets[0].getCell('C3'), workbook));
}
const formatted = (value, numFmt) => withCell(value, (cell) => (cell.numFmt = numFmt));
const withRun = (text, last, font) => ({ richText: [{ text }, { text: last, font }] });
const RAISED = { vertAlign: 'superscript' };

test.each([
  [1, '\\<0.0', '<1.0'],
  [0.3, '[<1]"<1";0.0', '<1'],
  [0, '0.0;-0.0;"BLQ"', 'BLQ'],
  [150, '">"General', '>150'],
  [1, '"≤ "0', '≤ 1'],
])('%d in the format %s is the text %s', async (value, format, text) => {
  const bytes = await formatted(value, format);
  expect(() => read(bytes)).toThrow(`its number format shows "${text}"`);
  expect(valuesOf(read(bytes, halfOf(text)))).toEqual([30, 0.5]);
});

test.each([
  [28, '[<1]"<1";0.0'],
  [28, '0.0;-0.0;"BLQ"'],
  [28, '[Red][<50]0.00;0'],
  [0, '_(* #,##0_);_(* (#,##0);_(* "-"_);_(@_)'],
])('%d in the format %s is a number', async (value, format) => {
  expect(valuesOf(read(await formatted(value, format)))).toEqual([30, value]);
});

test('percentages among plain numbers on another scale are refused', async () => {
  const bytes = await formatted(0.28, '0%');
  expect(() => read(bytes)).toThrow(/row 3, column "value": this value is written as a percentage/);
  expect(() => read('id,week,value\nP,4,30%\nP,8,0.28\n')).toThrow(/written as a percentage/);
  expect(valuesOf(read('id,week,value\nP,4,30%\nP,8,28\n'))).toEqual([30, 28]);
});

test('a result of 0 is a placeholder where the workbook asks to be calculated, and is flagged where all are 0', async () => {
  const awaiting = (_, workbook) => (workbook.calcProperties.fullCalcOnLoad = true);
  const [placeholder, result, unflagged] = await Promise.all([
    withCell({ formula: 'C2-2', result: 0 }, awaiting),
    withCell({ formula: 'C2-2', result: 28 }, awaiting),
    withCell({ formula: 'C2-2', result: 0 }),
  ]);
  expect(() => read(placeholder)).toThrow(/row 3, column "value": .*Open the workbook in Excel/);
  expect([valuesOf(read(result)), warningsOf(read(result))]).toEqual([[30, 28], '']);
  expect(warningsOf(read(unflagged))).toMatch(/Every formula in the sheet has the result 0/);
});

test('a value that is merged down over two visits counts once', async () => {
  const bytes = await withCell(null, (cell) => cell.worksheet.mergeCells('C2:C3'));
  expect([valuesOf(read(bytes)), reasonsOf(read(bytes))]).toEqual([[30], { 'Under a merged cell': 1 }]);
});

test.each([[withRun('28', '1,2', RAISED)], [withRun('28', 'a', RAISED)], ['28*'], ['28 †'], ['28²']])(
  '%j is 28 with a footnote',
  async (cell) => {
    const data = read(await withCell(cell));
    expect([valuesOf(data), warningsOf(data)]).toEqual([
      [30, 28],
      expect.stringContaining('A footnote mark was left off'),
    ]);
  },
);

test('a power of ten and a struck-out correction are not guessed', async () => {
  const [power, corrected, struck] = await Promise.all([
    withCell(withRun('10', '3', RAISED), undefined, 103),
    withCell(withRun('28', '82', { strike: true })),
    withCell(28, (cell) => (cell.font = { strike: true })),
  ]);
  expect(() => read(power)).toThrow(/"10³" is not a number/);
  expect(valuesOf(read(power, { prepare: [step('substitute', { text: '10³', value: 1000 })] }))).toEqual([103, 1000]);
  expect(() => read(corrected)).toThrow(/"28\[struck out: 82\]" is not a number/);
  expect(warningsOf(read(struck))).toMatch(/1 value struck out/);
});

test('a footnote mark changes no time and makes no new patient', async () => {
  const bytes = await workbookOf({
    Data: [
      ['id', withRun('Year 1', '1', RAISED), 'Year 2'],
      ['P', 1, 2],
    ],
  });
  expect(visitsOf(read(bytes)).map((visit) => visit[2])).toEqual([1, 2]);
  expect(visitsOf(read('id,year,value\nP,1¹,1\n'))[0][2]).toBe(1);
  expect(() => read('id,year,value\nP1,1,1\nP1*,2,1\n')).toThrow(/is "P1\*" the same patient as "P1"/);
});

const series = (values) =>
  csvOf(
    values.map((value, k) => ['P', k, value]),
    'id,week,value',
  );

test.each([-1, -9, -99, -999, -88, 99, 999, 9999, 998, 888, 99.9])(
  '%d among values of 7 to 41 is flagged as a code',
  (code) => {
    expect(warningsOf(read(series([30, 7, 41, 22, 12, code])))).toMatch(`${code} looks like a code for "missing"`);
  },
);

test.each([[[80, 60, 95, 70, 99]], [[-12, 4, -3, 8, -9]], [[400, 1200, 850, 700, 999]]])(
  '%j holds no code',
  (values) => {
    expect(warningsOf(read(series(values)))).toBe('');
  },
);

test('a visit code is a question where it is sure, a warning where it may be a time, and nothing among its like', () => {
  const timed = (name, ...times) =>
    csvOf(
      times.map((time) => ['P', time, 5]),
      `id,${name},value`,
    );
  expect(() => read(timed('week', 4, 52, 999))).toThrow(/row 4, column "week": this looks like a code/);
  expect(() => read(timed('time', 1, 2, 999))).toThrow(/looks like a code/);
  expect(() =>
    read(timed('VISITNUM', 4, 26, 99), { data: { columns: { time: 'VISITNUM' }, timeUnit: 'weeks' } }),
  ).toThrow(/looks like a code/);
  expect(warningsOf(read(timed('day', 28, 364, 999)))).toMatch(
    /may be a code for an unscheduled or final visit: "999"/,
  );
  expect(warningsOf(read('id,Week 4,Week 26,Week 99\nP,1,2,3\n'))).toMatch(/may be a code.*"Week 99"/);
  expect(warningsOf(read(timed('day', 28, 99, 999, 1095)))).toBe('');
});
