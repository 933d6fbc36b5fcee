import { expect, test } from 'vitest';
import { buildDataSet } from '../../core/data/data-set.ts';
import { toScreenError } from '../../core/report/labels/voices.ts';
import { csvOf, sourceOf } from '../support/trial.ts';
import { faultOf, figuresOf, read, step, visitsOf, warningsOf } from './read.ts';

// Rows that are not patients, and columns that split the data.

const wideWith = (...subjects) =>
  csvOf(
    subjects.map((subject, k) => [`"${subject}"`, 30 + k, 28 + k]),
    'Patient,Week 4,Week 12',
  );

test.each([
  'MEAN',
  'Average:',
  'median',
  'SD',
  'S.D.',
  'Std. Dev.',
  'n',
  'N=3',
  'Min',
  'Maximum',
  'Mean (SD)',
  'Mean ± SEM',
  'Cohort 2 mean',
  '%CV',
  '95% CI',
  'Geometric mean',
  '1st Qu.',
  'All patients',
  'No. of patients',
  'Mittelwert',
  'MW',
  'Std.-Abw.',
  'Écart-type',
  'Moyenne',
  'Desviación estándar',
  'Média',
  'Gemiddelde',
  'Medelvärde',
  'Średnia',
  'Keskiarvo',
  'Среднее',
  'Mean*',
  'GroupMean',
])('a row labelled %s is no patient', (label) => {
  const file = wideWith('P01', 'P02', 'P03', label);
  const fault = faultOf(() => read(file));
  expect(fault.message).toMatch(/row 5: this looks like a row of totals/);
  expect(figuresOf(read(file, { prepare: [step('filter', toScreenError(fault).place.stepFields)] }))).toEqual([
    3, 6, 180,
  ]);
  expect(figuresOf(read(file, { prepare: [step('excludePatient', { subject: label })] }))).toEqual([3, 6, 180]);
});

test.each([
  [['AB', 'SD', 'JK']],
  [['M', 'N', 'O']],
  [['Anna', 'Max', 'Lena']],
  [['P1', 'Q1', 'R1']],
  [['TOTAL-01', 'TOTAL-02', 'TOTAL-03']],
  [['SE-001', 'DE-001', 'N01']],
])('%j are patients, with no question or warning', (subjects) => {
  const data = read(wideWith(...subjects));
  expect([data.internal.length, warningsOf(data)]).toEqual([3, '']);
});

test('beside a mean, initials are a statistic; a label in an unknown language is flagged; an unnamed row is refused', () => {
  const dropMean = { prepare: [step('filter', { column: 'Patient', drop: 'Mean' })] };
  expect(() => read(wideWith('AB', 'CD', 'Mean', 'SD'), dropMean)).toThrow(/row 5: .*drops "SD"/);
  expect(warningsOf(read(wideWith('P1', 'P2', 'P3', '平均')))).toMatch(/unlike the other identifiers.*"平均"/);
  expect(() => read('id,Statistic,Week 4,Week 12\n1,,1,2\n99,Mean,1,2\n')).toThrow(/"Mean" in the column "Statistic"/);
  expect(() => read('arm,id,Week 4,Week 12\nA,P1,1,2\nMedian,,1,2\n')).toThrow(/row 3: .*"Median" in the column "arm"/);
});

test('a footnote below a wide table is no statistic, and nor is a patient far from the statistics', () => {
  expect(figuresOf(read(`${wideWith('P1', 'P2')}Values are the mean of two assays,,\n`))).toEqual([2, 4, 118]);
  expect(() => read(wideWith('M', 'N', 'O', 'Mean'))).toThrow(/drops "Mean" in/);
});

/** Two patients with two visits of one test, and two of another at the same times or not. */
function twoTests(column, labels = ['FIX', 'ALT'], shift = 0) {
  const rows = ['P1', 'P2'].flatMap((id) =>
    [4, 12].flatMap((week) => [
      [id, week, 30, labels[0]],
      [id, week + shift, 80, labels[1]],
    ]),
  );
  return csvOf(rows, `id,week,value,${column}`);
}

test.each(['PARAM', 'LBTEST', 'Test', 'analyte', 'Assay name', 'Paramètre'])(
  '%s is a choice of parameter',
  (column) => {
    const file = twoTests(column, undefined, 1);
    expect(() => read(file)).toThrow(`which parameter (${column}) is the outcome?`);
    expect(figuresOf(read(file, { data: { parameter: 'fix' } }))).toEqual([2, 4, 120]);
    expect(figuresOf(read(file, { prepare: [step('filter', { column, keep: 'FIX' })] }))).toEqual([2, 4, 120]);
    expect(figuresOf(read(file, { data: { ignoreColumns: [column] } }))).toEqual([2, 8, 440]);
  },
);

test.each(['LBSPEC', 'LBMETHOD', 'variable', 'method', 'LBCAT', 'test_id'])(
  '%s splits the rows even where no times clash',
  (column) => {
    expect(() => read(twoTests(column, undefined, 1))).toThrow(
      `column "${column}": the rows seem to be of different tests`,
    );
  },
);

test.each([
  ['eye', ['left', 'right']],
  ['Messgröße', ['FIX', 'ALT']],
  ['kind', [1, 2]],
  ['ATPT', ['Trough', 'Peak']],
])('rows that clash because of %s name it, and are never combined', (column, labels) => {
  const combine = [step('combineRepeats', { using: 'mean' })];
  for (const prepare of [undefined, combine]) {
    const { message } = faultOf(() => read(twoTests(column, labels), { prepare }));
    expect(message).toContain(`row 3, column "${column}": patient "P1" also has row 2`);
    expect(message).not.toContain('combineRepeats');
  }
  expect(figuresOf(read(twoTests(column, labels), { data: { ignoreColumns: [column] }, prepare: combine }))).toEqual([
    2, 4, 220,
  ]);
});

test.each([
  ['replicate', [1, 2]],
  ['LBSEQ', [1, 2]],
  ['VISIT', ['Week', 'Unscheduled']],
  ['ANL01FL', ['Y', '']],
  ['LBNRIND', ['LOW', 'HIGH']],
  ['weight', [70.5, 70.6]],
  ['arm', ['A', 'A']],
])('repeats that differ only in %s are repeats', (column, labels) => {
  expect(() => read(twoTests(column, labels))).toThrow(/"combineRepeats"/);
  expect(figuresOf(read(twoTests(column, labels), { prepare: [step('combineRepeats', { using: 'mean' })] }))).toEqual([
    2, 4, 220,
  ]);
});

test('what describes a patient or names a visit asks nothing', () => {
  const file =
    'id,week,value,site,method,variable,dose_unit\nP1,4,1,A,open,w_a,mg\nP1,8,2,A,open,w_b,mg\nP2,4,3,B,keyhole,w_a,g\nP2,8,4,B,keyhole,w_b,g\n';
  expect([figuresOf(read(file)), warningsOf(read(file))]).toEqual([[2, 4, 10], '']);
});

test.each(['Site', 'centre', 'Zentrum', 'STUDYID'])('one identifier under two values of %s is a question', (column) => {
  const file = `${column},SUBJID,week,value\nA,1,4,1\nA,1,8,2\nB,1,5,3\nB,1,9,4\n`;
  expect(() => read(file)).toThrow(/is patient "1" of "A" the same person as patient "1" of "B"/);
  expect(read(file, { data: { columns: { site: column } } }).internal.map(({ subject }) => subject)).toEqual([
    'A/1',
    'B/1',
  ]);
  expect(figuresOf(read(file, { data: { ignoreColumns: [column] } }))).toEqual([1, 4, 10]);
  expect(figuresOf(read(file.replace('SUBJID', 'USUBJID')))).toEqual([1, 4, 10]);
});

const TO_PERCENT = { from: 'iu/ml', to: '%', factor: 100 };

test.each([
  'id,week,value,Unit\nP,4,30,%\nP,8,0.41,IU/mL\n',
  'id,week,value,Einheit\nP,4,30,%\nP,8,0.41,IU/mL\n',
  'id,week,value,Maßeinheit\nP,4,30,%\nP,8,0.41,IU/mL\n',
  'id,week,value,result_units\nP,4,30,%\nP,8,0.41,IU/mL\n',
  'USUBJID,LBDY,LBORRES,LBORRESU\nP,4,30,%\nP,8,0.41,IU/mL\n',
  'id;week;value\nP;4;30 %\nP;8;0,41 IU/mL\n',
  'id,unit,Week 4,Week 8\nP,%,10,20\nQ,IU/mL,0.2,0.21\n',
])('two units are a question, which a conversion answers: %j', (file) => {
  expect(() => read(file)).toThrow(/more than one unit/);
  const data = read(file, { prepare: [step('convertUnit', TO_PERCENT)] });
  expect([figuresOf(data)[2], data.files[0].unit]).toEqual([71, '%']);
  expect(warningsOf(data)).toMatch(/Converted \d values? from "iu\/ml" to "%": As planned/);
});

test('spellings of one unit are one, and the unit of the collected result is not that of the standard one', () => {
  expect(figuresOf(read('id,week,value,unit\nP,4,1,µg/L\nP,8,2,ug / l\n'))).toEqual([1, 2, 3]);
  expect(figuresOf(read('id,week,value,alt,alt_unit\nP,4,1,9,U/L\nP,8,2,9,µkat/L\n'))).toEqual([1, 2, 3]);
  expect(figuresOf(read('USUBJID,LBDY,LBSTRESN,LBSTRESU,LBORRESU\nP,4,30,%,%\nP,8,41,%,IU/mL\n'))).toEqual([1, 2, 71]);
});

test('a conversion follows a substitution, may go by another column, and may take a whole study that states no unit', () => {
  const valuesOf = (file, ...prepare) => visitsOf(read(file, { prepare })).map((visit) => visit[3]);
  const below = step('substitute', { text: '<0.01', value: 0.005 });
  expect(valuesOf('id,week,value,unit\nP,4,30,%\nP,8,<0.01,IU/mL\n', below, step('convertUnit', TO_PERCENT))).toEqual([
    30, 0.5,
  ]);
  const byLab = step('convertUnit', { column: 'lab', from: 'US', to: '°C', factor: 0.5, offset: -16 });
  expect(valuesOf('id,week,value,lab\nP,4,37,UK\nP,8,104,US\n', byLab)).toEqual([37, 36]);
  const file = 'study,id,week,value\ninternal,P,4,30\nexternal,Q,4,0.41\n';
  expect(valuesOf(file, step('convertUnit', { ...TO_PERCENT, study: 'external' }))).toEqual([30, 41]);
  expect(warningsOf(read(file, { prepare: [step('convertUnit', TO_PERCENT)] }))).toMatch(
    /\(convertUnit\) changed nothing/,
  );
});

test('two files in different units are flagged', () => {
  const fileOf = (role, unit) => sourceOf(`id,week,value,unit\nP,4,1,${unit}\nP,8,2,${unit}\n`, `${role}.csv`, role);
  expect(warningsOf(buildDataSet([fileOf('internal', '%'), fileOf('external', 'IU/mL')], {}))).toMatch(
    /different units \("%", "IU\/mL"\)/,
  );
});

test('a column of time units is followed row by row, and may not contradict the plan', () => {
  const file = 'id,time,unit,value\nP,6,Monate,1\nP,2,years,2\n';
  expect(visitsOf(read(file)).map((visit) => visit[2])).toEqual([0.5, 2]);
  expect(warningsOf(read(file))).toMatch(/times are in months and years/);
  expect(() => read(file, { data: { timeUnit: 'years' } })).toThrow(
    /row 2, column "unit": the row gives its time in "Monate"/,
  );
  expect(visitsOf(read('id,time,AGEU,scale,value\nP,6,YEARS,months,1\n'))[0][2]).toBe(0.5);
  expect(() => read('id,time,time_unit,value\nP,6,hours,1\n')).toThrow(/"hours" is not a unit of time/);
});
