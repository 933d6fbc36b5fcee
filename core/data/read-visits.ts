import { errorAt } from '../errors.ts';
import { message } from '../messages/message.ts';
import { DAYS_PER_YEAR } from '../model/study.ts';
import { counted, quoted } from '../wording.ts';
import { adamColumn, outOfRangeText } from './adam.ts';
import { dateReader, numberReader, placeOf } from './cell-readers.ts';
import { appliesTo, type Ledger, type Visit } from './ledger.ts';
import { layoutColumns, toYears, type Layout } from './mapping.ts';
import { isMissing } from './numbers.ts';
import { labelMatcher, subjectOf } from './select-rows.ts';
import type { FileSettings } from './settings.ts';

const HALF_DAY = 0.5 / DAYS_PER_YEAR;
const LONGEST_LIFE = 120;
const LARGEST_VALUE = 1e30;

function numberColumns(layout: Layout): number[] {
  return layout.kind === 'dates' ? [layout.value] : layoutColumns(layout);
}

function withoutMissing(ledger: Ledger, visits: Visit[], isLacking: (visit: Visit) => boolean, what: string): Visit[] {
  const lacking = visits.filter(isLacking).map((visit) => visit.index);
  if (lacking.length === 0) return visits;
  ledger.warn(`Left out ${counted(lacking.length, 'visit')} with no ${what}.`, lacking);
  return ledger.without(visits, isLacking, `No ${what}`);
}

/** Sets each visit's time in years, and leaves out those that have none. */
export function readTimes(ledger: Ledger, all: Visit[], layout: Layout, settings: FileSettings): Visit[] {
  const { table } = ledger;
  if (layout.kind === 'wide') return all;
  const columns = layout.kind === 'dates' ? [layout.visitDate, layout.treatmentDate] : [layout.time];
  const visits = withoutMissing(
    ledger,
    all,
    ({ index }) => columns.some((column) => isMissing(table.rows[index][column])),
    'time',
  );
  if (layout.kind === 'dates') {
    const dayAt = dateReader(table, columns, settings);
    for (const visit of visits)
      visit.time = toYears(dayAt(visit.index, layout.visitDate) - dayAt(visit.index, layout.treatmentDate), 'days');
  } else {
    const numberAt = numberReader(
      table,
      numberColumns(layout),
      settings,
      (text) => `${quoted(text)} is not a number. Correct it, or leave it empty if it is missing.`,
    );
    for (const visit of visits) visit.time = toYears(numberAt(visit.index, layout.time), layout.unit);
  }
  return visits;
}

/** The steps that leave out single visits or stretches of time. They come before values are read. */
export function excludeByTime(ledger: Ledger, all: Visit[], layout: Layout): Visit[] {
  let visits = all;
  for (const step of ledger.stepsOf('excludeVisit')) {
    const subject = subjectOf(step.subject);
    const isMeant = (visit: Visit): boolean =>
      visit.subject === subject &&
      (step.row === undefined || ledger.rowOf(visit.index) === step.row) &&
      (step.year === undefined || Math.abs(visit.time - step.year) < HALF_DAY);
    visits = ledger.without(visits, isMeant, 'Visit excluded', step);
  }
  for (const step of ledger.stepsOf('window')) {
    const { fromYear = -Infinity, toYear = Infinity } = step;
    visits = ledger.without(
      visits,
      ({ time }) => time < fromYear - 1e-9 || time > toYear + 1e-9,
      'Outside the time window',
      step,
    );
  }
  const impossible = visits.find(({ time }) => Math.abs(time) > LONGEST_LIFE);
  if (impossible) {
    const column = layout.kind === 'wide' ? impossible.column : layoutColumns(layout)[0];
    throw errorAt(
      placeOf(ledger.table, impossible.index, column, 'timeUnit'),
      message('impossible-time', { years: impossible.time }),
    );
  }
  return visits;
}

/** Sets each visit's value, and leaves out those that have none. */
export function readValues(ledger: Ledger, visits: Visit[], layout: Layout, settings: FileSettings): Visit[] {
  const { table } = ledger;
  const numberAt = numberReader(table, numberColumns(layout), settings, (text) =>
    message('value-not-a-number', { text }),
  );
  const substitutes = ledger
    .stepsOf('substitute')
    .map((step) => ({ step, matches: labelMatcher(step.text), indices: [] as number[] }));
  const textColumn = adamColumn(table, 'AVALC');
  const valueOf = ({ index, column, time }: Visit, outOfRange: string | undefined): number => {
    if (outOfRange)
      throw errorAt(
        { ...placeOf(table, index, textColumn), text: outOfRange },
        message('outside-assay-range', { text: outOfRange, emptyColumn: 'AVAL', isEarly: time < 0 }),
      );
    const cell = table.rows[index][column];
    const value = isMissing(cell) ? NaN : numberAt(index, column);
    if (Math.abs(value) > LARGEST_VALUE)
      throw errorAt(
        { ...placeOf(table, index, column), text: String(cell) },
        message('value-too-large', { text: String(cell) }),
      );
    return value;
  };
  const kept = visits.filter((visit) => {
    const row = table.rows[visit.index];
    const outOfRange = textColumn >= 0 && isMissing(row[visit.column]) ? outOfRangeText(row, textColumn) : undefined;
    const cell = outOfRange ?? row[visit.column];
    const substitute = substitutes.find(({ step, matches }) => appliesTo(step, visit.study) && matches(cell));
    if (substitute) {
      const { step } = substitute;
      ledger.usedSteps.add(step);
      if (step.value === null) ledger.exclude(visit.index, `${quoted(step.text)} counts as missing`, step);
      else substitute.indices.push(visit.index);
      visit.value = step.value ?? NaN;
      visit.substituted = step.text;
      return step.value !== null;
    }
    try {
      visit.value = valueOf(visit, outOfRange);
    } catch (error) {
      // A value that is about to be left out, such as "<1" at screening, need not be readable. The readable ones
      // go later, with their patient, so that an empty one is still counted under "No value".
      const step = ledger.stepFor('beforeTreatment', visit.study);
      if (visit.time >= 0 || step?.action !== 'exclude') throw error;
      ledger.exclude(visit.index, 'Before treatment', step);
      return false;
    }
    return true;
  });
  for (const { step, indices } of substitutes) {
    if (indices.length > 0)
      ledger.warn(
        `${quoted(step.text)} was replaced by ${step.value} at ${counted(indices.length, 'visit')}: ${step.reason}`,
        indices,
      );
  }
  return withoutMissing(ledger, kept, ({ value }) => Number.isNaN(value), 'value');
}
