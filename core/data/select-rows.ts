import { errorAt } from '../errors.ts';
import { message } from '../messages/message.ts';
import { STUDY_NAMES, type StudyName } from '../model/study.ts';
import { observedRows } from './cdisc.ts';
import { placeOf } from './cell-readers.ts';
import { corrects } from './edition.ts';
import { checkCalculated } from './guards/formulas.ts';
import { checkOneSite, checkOneTest } from './guards/split-columns.ts';
import { checkSummaryRows } from './guards/summary-rows.ts';
import { appliesTo, type Ledger, type Visit } from './ledger.ts';
import { columnNamed, layoutColumns, mappedColumns, type Layout, type Mapping } from './mapping.ts';
import { parameterColumn } from './parameters.ts';
import type { FileSettings } from './settings.ts';
import { subjectOf, subjectReader } from './subjects.ts';
import { folded, isEmptyRow, memoised, type Cell, type Table } from './table.ts';

/** A label matches a cell in any letter case, and a number however many decimals it is written with. */
export function labelMatcher(labels: string | number | (string | number)[]): (cell: Cell) => boolean {
  const wanted = [labels].flat();
  return memoised((cell) =>
    wanted.some(
      (label) =>
        folded(label) === folded(cell) || (typeof label === 'number' && cell !== null && Number(cell) === label),
    ),
  );
}

/** The rows that hold data: not empty, not the header again, and not a footnote below the table. */
function dataRows(ledger: Ledger, mapping: Mapping): number[] {
  const { rows, columns } = ledger.table;
  const isText = (cell: Cell): boolean => typeof cell === 'string';
  const isNote = (row: Cell[]): boolean =>
    isText(row[0]) && row.every((cell) => cell === null || cell === row[0]) && mapping.layout.kind !== 'wide';
  const lastData = rows.findLastIndex((row) => !isEmptyRow(row) && !isNote(row));
  const notes: number[] = [];
  const indices: number[] = [];
  rows.forEach((row, index) => {
    if (isEmptyRow(row)) return;
    if (index > lastData) notes.push(index);
    else if (
      row[mapping.subject] === columns[mapping.subject] &&
      columns.every((name, column) => (row[column] ?? '') === name)
    ) {
      ledger.exclude(index, 'The header again');
    } else indices.push(index);
  });
  for (const index of notes) ledger.exclude(index, 'A note below the table');
  if (notes.length > 0) ledger.warn('Text below the table was taken for a note.', notes);
  return indices;
}

/** A row of units has the look of data. */
function checkIsData(table: Table, index: number, { subject, layout }: Mapping): void {
  const row = table.rows[index];
  const place = { file: table.file, row: table.firstRow + index };
  if (
    index === 0 &&
    row[subject] === null &&
    layoutColumns(layout).every((column) => !/\d/.test(String(row[column])))
  ) {
    throw errorAt(
      place,
      'this looks like a row of units or a second header. Delete it, and put the unit of time in the column name, such as "Time (weeks)".',
    );
  }
}

function studyReader(
  table: Table,
  column: number | undefined,
  settings: FileSettings,
  only?: StudyName,
): (index: number) => StudyName | undefined {
  if (column === undefined) return () => only ?? 'internal';
  const matchers = STUDY_NAMES.map((study) => labelMatcher(settings.studyLabels?.[study] ?? study));
  const studyOf = memoised((cell) => {
    const found = STUDY_NAMES.filter((_, position) => matchers[position](cell));
    if (found.length > 1)
      throw errorAt(
        { file: table.file, setting: 'studyLabels' },
        message('label-of-both-studies', { label: String(cell) }),
      );
    return found[0] ?? only;
  });
  return (index) => studyOf(table.rows[index][column] ?? null);
}

function unknownStudy(table: Table, index: number, column: number): Error {
  const cell = table.rows[index][column];
  if (cell === null)
    return errorAt(placeOf(table, index, column), 'the study is missing. Fill it in on every row, or delete the row.');
  const choices = [...new Set(table.rows.map((row) => String(row[column] ?? '')))].filter(Boolean);
  return errorAt(
    { ...placeOf(table, index, column, 'studyLabels'), choices: choices.slice(0, 100) },
    message('which-study', { label: String(cell), choices }),
  );
}

/** The rows that pass every filter. */
function filteredRows(
  ledger: Ledger,
  indices: number[],
  layout: Layout,
  studyAt: (index: number) => StudyName | undefined,
): number[] {
  const { table } = ledger;
  const filters = ledger.stepsOf('filter').map((step) => ({
    step,
    column: columnNamed(table, step.column),
    matches: labelMatcher(step.keep ?? step.drop ?? []),
  }));
  if (filters.length === 0) return indices;
  const visitsInRow = layout.kind === 'wide' ? layout.visits.length : 1;
  return indices.filter((index) => {
    const filter = filters.find(
      ({ step, column, matches }) =>
        appliesTo(step, studyAt(index)) && matches(table.rows[index][column] ?? null) === (step.keep === undefined),
    );
    for (let k = 0; filter && k < visitsInRow; k++)
      ledger.exclude(index, `Filtered on ${filter.step.column}`, filter.step);
    return !filter;
  });
}

/** The rows that the plan asks for, once it is sure that they are patients' rows of one test. */
function chosenRows(
  ledger: Ledger,
  mapping: Mapping,
  settings: FileSettings,
  studyAt: (index: number) => StudyName | undefined,
): number[] {
  const { table } = ledger;
  const all = dataRows(ledger, mapping);
  const observed = observedRows(ledger, all, settings);
  const indices = filteredRows(ledger, observed, mapping.layout, studyAt);
  if (!corrects(settings, 'guards')) return indices;
  const filtered = ledger.stepsOf('filter').map((step) => columnNamed(table, step.column));
  checkCalculated(table, [-1], [...table.columns.keys()]);
  checkCalculated(
    table,
    all,
    [parameterColumn(table, settings), ...filtered].filter((column) => column >= 0),
  );
  checkSummaryRows(ledger, indices, mapping);
  checkOneTest(ledger, indices, mapping, settings);
  return indices;
}

/** Applies all that is decided on a row's text, and returns its visits with their times and values still unread. */
export function selectVisits(ledger: Ledger, mapping: Mapping, settings: FileSettings, only?: StudyName): Visit[] {
  const { table } = ledger;
  const { layout } = mapping;
  const studyAt = studyReader(table, mapping.study, settings, only);
  const subjectAt = {
    internal: subjectReader(table, mapping, settings),
    external: subjectReader(table, mapping, settings),
  };
  const slots = layout.kind === 'wide' ? layout.visits : [{ column: layout.value, years: NaN }];
  const lastColumn = Math.max(mapping.subject, mapping.study ?? 0, ...layoutColumns(layout));

  let visits: Visit[] = [];
  for (const index of chosenRows(ledger, mapping, settings, studyAt)) {
    const row = table.rows[index];
    const study = studyAt(index);
    checkIsData(table, index, mapping);
    if (row.length <= lastColumn) {
      throw errorAt(
        placeOf(table, index, row.length),
        `the row ends after ${row.length} of ${table.columns.length} cells. Give every row all its cells, empty where a value is missing.`,
      );
    }
    if (!study) throw unknownStudy(table, index, mapping.study as number);
    if (only && study !== only) {
      throw errorAt(
        placeOf(table, index, mapping.study as number),
        `the row belongs to the ${study} study, but the file was given as the ${only} one. Swap the files, or give one file with both studies.`,
      );
    }
    const subject = subjectAt[study](index);
    for (const { column, years } of slots) visits.push({ index, column, study, subject, time: years, value: NaN });
  }
  for (const step of ledger.stepsOf('excludePatient')) {
    const subject = subjectOf(step.subject);
    visits = ledger.without(visits, (visit) => visit.subject === subject, 'Patient excluded', step);
  }
  if (corrects(settings, 'guards')) {
    if (table.marks) checkCalculated(table, [...new Set(visits.map(({ index }) => index))], mappedColumns(mapping));
    checkOneSite(ledger, visits, mapping, settings);
  }
  return visits;
}
