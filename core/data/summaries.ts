import { errorAt } from '../errors.ts';
import { positionOf, type SourceRole } from '../file-roles.ts';
import { message } from '../messages/message.ts';
import type { PublishedMeans } from '../model/study.ts';
import { quoted } from '../wording.ts';
import { numberReader, placeOf } from './cell-readers.ts';
import { isCalled, whyLeftOut, type ExternalStudy } from './external-studies.ts';
import { checkCalculated } from './guards/formulas.ts';
import { Ledger, type Visit } from './ledger.ts';
import { isMissing } from './numbers.ts';
import { excludeByTime, readTimes } from './read-times.ts';
import { dataRows } from './select-rows.ts';
import type { FileSettings, Step } from './settings.ts';
import type { StudyContext } from './study-labels.ts';
import { resolveSummaryMapping, type SummaryMapping } from './summary-columns.ts';
import { folded, type Table } from './table.ts';
import { converted } from './units.ts';

/** Below this share of a study's largest n, those who remain are a selected few. */
const FEW_LEFT = 0.5;

const TOTAL = /^((grand |sub-?)?totals?|overall|sum|mean|average)$/;

export interface PublishedStudy extends PublishedMeans {
  name: string;
}

export interface SummaryFile {
  ledger: Ledger;
  mapping: SummaryMapping;
  /** `means` is absent for a study that is left out. */
  studies: { study: ExternalStudy; means?: PublishedStudy }[];
}

interface Row {
  index: number;
  time: number;
  mean: number;
  count: number;
  sd: number;
}

/** The label of a file's means when it has no study column. */
export function unlabelledName(role: SourceRole): string {
  return `Published study ${positionOf(role)}`;
}

/** The rows of each study, in order of first appearance. */
function rowsByStudy(
  ledger: Ledger,
  mapping: SummaryMapping,
  role: SourceRole,
  context: StudyContext,
): Map<ExternalStudy, number[]> {
  const { table } = ledger;
  const { study: column, citation: citationColumn, layout } = mapping;
  const indices = dataRows(ledger, { subject: layout.time, layout });
  const labelAt = (index: number): string => {
    if (column === undefined) return unlabelledName(role);
    const cell = table.rows[index][column] ?? null;
    const place = placeOf(table, index, column);
    if (cell === null) throw errorAt(place, 'the study is missing. Fill it in on every row, or delete the row.');
    if (folded(cell) === 'internal')
      throw errorAt(place, 'published summaries are external evidence, and this row is of the trial. Delete it.');
    if (TOTAL.test(folded(cell)))
      throw errorAt(
        place,
        'this looks like a total of other rows, whose patients would count twice. Delete it, or give it the name of its study.',
      );
    return String(cell);
  };
  const groups = [...Map.groupBy(indices, (index) => folded(labelAt(index))).values()];
  return new Map(
    groups.map((own) => {
      const cited = own.flatMap((index) => table.rows[index][citationColumn ?? -1] ?? []);
      const citation = [...new Set(cited)].join('; ') || undefined;
      return [context.register.add({ label: labelAt(own[0]), citation, kind: 'summaries', role }), own];
    }),
  );
}

/** A time window holds for every external study. A conversion holds only for the study that it names. */
function stepsFor(study: ExternalStudy, steps: readonly Step[]): Step[] {
  return steps.filter(({ step, externalStudy }) =>
    externalStudy === undefined
      ? step === 'window'
      : isCalled(study, externalStudy) && /^(window|convertUnit)$/.test(step),
  );
}

function rowReader(ledger: Ledger, mapping: SummaryMapping, settings: FileSettings): (visit: Visit) => Row {
  const { table } = ledger;
  const { layout, n, sd: sdColumn } = mapping;
  const numberAt = numberReader(
    table,
    [layout.time, layout.value, sdColumn ?? layout.value],
    settings,
    (text) =>
      `${quoted(text)} is not a number. Give one plain number in each cell, with the mean, n and SD in columns of their own.`,
    true,
  );
  return ({ index, time }) => {
    const refuse = (column: number, fault: string): Error => errorAt(placeOf(table, index, column), fault);
    if (time < 0)
      throw refuse(layout.time, 'this time is before treatment. Give a baseline mean the time 0, or delete the row.');
    const count = numberAt(index, n);
    if (!Number.isInteger(count) || count < 1 || /%/.test(String(table.rows[index][n])))
      throw refuse(
        n,
        `${quoted(table.rows[index][n])} is not a number of patients. Give a whole number of at least 1.`,
      );
    const sd = sdColumn === undefined || isMissing(table.rows[index][sdColumn]) ? NaN : numberAt(index, sdColumn);
    if (sd < 0)
      throw refuse(sdColumn as number, 'an SD cannot be negative. Correct it, or leave it empty if it is not known.');
    return { index, time: time + 0, mean: numberAt(index, layout.value), count, sd };
  };
}

function checkFilled(table: Table, indices: readonly number[], { layout, n, sd }: SummaryMapping): void {
  checkCalculated(table, indices, [layout.time, layout.value, n, sd ?? n]);
  const needed = [
    [layout.time, 'time'],
    [layout.value, 'mean'],
    [n, 'number of patients'],
  ] as const;
  for (const index of indices) {
    const [column, what] = needed.find(([own]) => isMissing(table.rows[index][own])) ?? [];
    if (column !== undefined)
      throw errorAt(placeOf(table, index, column), `the ${what} is missing. Fill it in, or delete the row.`);
  }
}

function inPlanUnits(ledger: Ledger, rows: Row[], study: ExternalStudy): Row[] {
  const step = ledger.stepFor('convertUnit', { study: 'external', external: study });
  if (!step) return rows;
  ledger.usedSteps.add(step);
  return rows.map((row) => ({ ...row, mean: converted(row.mean, step), sd: row.sd * step.factor }));
}

function checkSeries(
  ledger: Ledger,
  rows: readonly Row[],
  { name }: ExternalStudy,
  { layout }: SummaryMapping,
  isLog: boolean,
): void {
  const { table } = ledger;
  for (const [k, { index, time, mean }] of rows.entries()) {
    if (time === rows[k - 1]?.time)
      throw errorAt(
        placeOf(table, index, layout.time),
        `row ${ledger.rowOf(rows[k - 1].index)} gives ${quoted(name)} a mean at the same time. Keep one, or give each arm a study name of its own.`,
      );
    if (isLog && mean <= 0) throw errorAt(placeOf(table, index, layout.value), message('mean-has-no-logarithm', {}));
  }
  if (rows.length === 1)
    ledger.warn(
      `${quoted(name)} has only one mean, which shows its level and nothing of its course. Check that its label is spelt alike on every row.`,
      [rows[0].index],
    );
  const peak = rows.reduce((most, row) => (row.count > most.count ? row : most));
  const thin = rows.filter(({ time, count }) => time > peak.time && count < FEW_LEFT * peak.count);
  if (thin.length === 0) return;
  const least = Math.min(...thin.map(({ count }) => count));
  ledger.warn(
    message('selected-few', { name, most: peak.count, least }),
    thin.map(({ index }) => index),
  );
}

/** Reads a table of published means. No row is passed over: one that cannot be used is refused. */
export function readSummaries(
  table: Table,
  role: SourceRole,
  settings: FileSettings,
  context: StudyContext,
): SummaryFile {
  const { plan } = context;
  const mapping = resolveSummaryMapping(table, settings, plan);
  const { layout } = mapping;
  const ledger = new Ledger(table, role);
  for (const note of [...table.notes, ...mapping.notes]) ledger.warn(note);
  const groups = rowsByStudy(ledger, mapping, role, context);
  if (groups.size === 0)
    throw errorAt({ file: table.file }, 'there are no rows below the column names. Add the published means.');
  ledger.takeSteps(
    (plan.prepare ?? []).filter((step) => [...groups.keys()].some((study) => stepsFor(study, [step]).length > 0)),
  );
  const rowOf = rowReader(ledger, mapping, settings);

  const studies = [...groups].map(([study, indices]) => {
    checkFilled(table, indices, mapping);
    const all = indices.map((index): Visit => ({
      index,
      column: layout.value,
      study: 'external',
      external: study,
      subject: '',
      time: NaN,
      value: NaN,
    }));
    const visits = excludeByTime(
      ledger,
      readTimes(ledger, all, { subject: layout.time, layout }, settings),
      layout,
      settings,
    );
    const rows = inPlanUnits(ledger, visits.map(rowOf), study).sort((a, b) => a.time - b.time || a.index - b.index);
    if (study.leftOutBy) {
      for (const { index } of rows) ledger.exclude(index, whyLeftOut(study));
      return { study };
    }
    if (rows.length === 0) throw errorAt({ file: table.file }, message('no-means-in-window', { name: study.name }));
    checkSeries(ledger, rows, study, mapping, plan.transform === 'log');
    const columnOf = (key: keyof Row): Float64Array => Float64Array.from(rows, (row) => row[key]);
    const means = {
      name: study.name,
      times: columnOf('time'),
      means: columnOf('mean'),
      counts: columnOf('count'),
      sds: columnOf('sd'),
    };
    return { study, means };
  });
  return { ledger, mapping, studies };
}
