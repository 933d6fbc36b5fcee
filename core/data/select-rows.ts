import { errorAt } from '../errors.ts';
import { observedRows } from './cdisc.ts';
import { placeOf } from './cell-readers.ts';
import { corrects } from './edition.ts';
import { checkCalculated } from './guards/formulas.ts';
import { checkOneSite, checkOneTest } from './guards/split-columns.ts';
import { checkSummaryRows } from './guards/summary-rows.ts';
import { labelMatcher } from './labels.ts';
import { appliesTo, isPatient, type Ledger, type Visit } from './ledger.ts';
import { columnNamed, layoutColumns, mappedColumns, type Layout, type Mapping } from './mapping.ts';
import { parameterColumn } from './parameters.ts';
import type { FileSettings } from './settings.ts';
import { unknownStudy, type RowStudies } from './study-labels.ts';
import { subjectOf, subjectReader } from './subjects.ts';
import { isEmptyRow, type Cell, type Table } from './table.ts';

/** The rows that hold data: not empty, not the header again, and not a footnote below the table. */
export function dataRows(ledger: Ledger, mapping: Mapping): number[] {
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

/** The rows that pass every filter. */
function filteredRows(ledger: Ledger, indices: number[], layout: Layout, { ownerAt }: RowStudies): number[] {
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
        appliesTo(step, ownerAt(index)) && matches(table.rows[index][column] ?? null) === (step.keep === undefined),
    );
    for (let k = 0; filter && k < visitsInRow; k++)
      ledger.exclude(index, `Filtered on ${filter.step.column}`, filter.step);
    return !filter;
  });
}

/** The rows that the plan asks for, once it is sure that they are patients' rows of one test. */
function chosenRows(ledger: Ledger, mapping: Mapping, settings: FileSettings, studies: RowStudies): number[] {
  const { table } = ledger;
  const all = dataRows(ledger, mapping);
  const observed = observedRows(ledger, all, settings);
  const indices = filteredRows(ledger, observed, mapping.layout, studies);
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
export function selectVisits(ledger: Ledger, mapping: Mapping, settings: FileSettings, studies: RowStudies): Visit[] {
  const { table } = ledger;
  const { layout } = mapping;
  const { only } = studies;
  const subjectReaders = new Map(
    [undefined, ...studies.external].map((own) => [own, subjectReader(table, mapping, settings)]),
  );
  const slots = layout.kind === 'wide' ? layout.visits : [{ column: layout.value, years: NaN }];
  const lastColumn = Math.max(mapping.subject, mapping.study ?? 0, ...layoutColumns(layout));

  let visits: Visit[] = [];
  for (const index of chosenRows(ledger, mapping, settings, studies)) {
    const row = table.rows[index];
    const owner = studies.ownerAt(index);
    checkIsData(table, index, mapping);
    if (row.length <= lastColumn) {
      throw errorAt(
        placeOf(table, index, row.length),
        `the row ends after ${row.length} of ${table.columns.length} cells. Give every row all its cells, empty where a value is missing.`,
      );
    }
    if (!owner) throw unknownStudy(table, index, mapping.study as number);
    const { study, external } = owner;
    if (only && study !== only) {
      throw errorAt(
        placeOf(table, index, mapping.study as number),
        `the row belongs to the ${study} study, but the file was given as the ${only} one. Swap the files, or give one file with both studies.`,
      );
    }
    const subject = (subjectReaders.get(external) as (index: number) => string)(index);
    for (const { column, years } of slots)
      visits.push({ index, column, study, external, subject, time: years, value: NaN });
  }
  studies.review(ledger, visits);
  for (const step of ledger.stepsOf('excludePatient')) {
    const subject = subjectOf(step.subject);
    visits = ledger.without(visits, (visit) => isPatient(visit, subject), 'Patient excluded', step);
  }
  if (corrects(settings, 'guards')) {
    if (table.marks) checkCalculated(table, [...new Set(visits.map(({ index }) => index))], mappedColumns(mapping));
    checkOneSite(ledger, visits, mapping, settings);
  }
  return visits;
}
