import { errorAt, InputError } from '../errors.ts';
import { message } from '../messages/message.ts';
import type { MoreEvidence, Studies } from '../model/study.ts';
import { transformOf } from '../model/transforms.ts';
import { fileLabel, quotedList } from '../wording.ts';
import { isAdam, withoutRelistedVisits } from './cdisc.ts';
import { checkPatients } from './checks.ts';
import { corrects, CURRENT_EDITION } from './edition.ts';
import { Ledger, type DataWarning, type Exclusion } from './ledger.ts';
import { checkPatientCount, checkTableSize } from './limits.ts';
import { checkLogarithms } from './log-scale.ts';
import { layoutColumns, mappedColumns, resolveMapping, type LayoutOf, type Mapping } from './mapping.ts';
import { groupPatients, type Patient } from './patients.ts';
import { excludeByTime, readTimes } from './read-times.ts';
import { readValues } from './read-values.ts';
import { readTable } from './readers/read-table.ts';
import { selectVisits } from './select-rows.ts';
import type { DataPlan, FileSettings, Step } from './settings.ts';
import type { SourceFile, SourceRole, Table, TableFormat } from './table.ts';
import { settleUnits, unitKey } from './units.ts';

/** How one file was read, in words. */
export interface FileReading {
  role: SourceRole;
  file: string;
  format: TableFormat;
  table: string;
  subject: string;
  time: string;
  value: string;
  /** The outcome's unit, where the file or a step states it. */
  unit?: string;
}

export interface DataSet extends Studies<Patient>, MoreEvidence {
  /** The edition of the reader that read it. */
  edition: number;
  files: FileReading[];
  excluded: Exclusion[];
  warnings: DataWarning[];
  /** A later cut of the internal study, which a backtest compares with and never fits. */
  later?: DataSet;
}

export interface ReadOptions {
  /** That of a saved run. Today's if absent. */
  edition?: number;
  /** Lets a lone file have no study column, as when it is only being inspected. Its patients count as internal. */
  studyIsOptional?: boolean;
  /** For a file that the steps were not written for, in which some may find nothing. */
  stepsMayMiss?: boolean;
  /** Stands in for `readTable`, so that a caller can keep tables between calls. */
  tableOf?: (source: SourceFile, settings: FileSettings) => Table;
}

export function settingsFor(role: SourceRole, { data = {} }: DataPlan): FileSettings {
  const { internal, external, ...shared } = data;
  const own = role === 'data' ? undefined : { internal, external }[role];
  return { ...shared, ...own, columns: { ...shared.columns, ...own?.columns } };
}

function describeUnit(table: Table, { unit, unitColumn, hasLabels }: LayoutOf<'elapsed'>): string {
  if (unitColumn !== undefined) return `the unit that ${table.columns[unitColumn]} gives`;
  return hasLabels || !unit ? 'the unit of each label' : unit.replace('studyDays', 'study days (treatment is day 1)');
}

function describeReading(
  role: SourceRole,
  table: Table,
  { subject, site, layout }: Mapping,
  { parameter }: FileSettings,
): FileReading {
  const names = layoutColumns(layout).map((column) => table.columns[column]);
  const unit = layout.kind === 'elapsed' && describeUnit(table, layout);
  return {
    role,
    file: table.file,
    format: table.format,
    table: table.name,
    subject: (site === undefined ? '' : `${table.columns[site]}/`) + table.columns[subject],
    time: { wide: 'one column a visit', dates: `${names[0]} less ${names[1]}`, elapsed: `${names[0]}, in ${unit}` }[
      layout.kind
    ],
    value:
      (layout.kind === 'wide' ? names.join(', ') : table.columns[layout.value]) + (parameter ? ` (${parameter})` : ''),
  };
}

function warnOfUnreadColumns(ledger: Ledger, mapping: Mapping): void {
  const used = new Set(mappedColumns(mapping));
  const unread = ledger.table.columns.filter((name, column) => name !== '' && !used.has(column));
  if (unread.length > 0) ledger.warn(message('unread-columns', { columns: unread }));
}

/** A patient or visit that is named and not found is most likely misspelt, and would stay in unnoticed. */
function checkStepsWereUsed(steps: readonly Step[], ledgers: readonly Ledger[]): void {
  steps.forEach((step, position) => {
    if (ledgers.some((ledger) => ledger.usedSteps.has(step))) return;
    const values = { position: position + 1, kind: step.step };
    if ('subject' in step) {
      throw new InputError(message('step-matches-no-patient', { ...values, subject: step.subject }), {
        setting: 'prepare',
      });
    }
    ledgers[0].warn(message('step-changed-nothing', values));
  });
}

function readSource(
  source: SourceFile,
  plan: DataPlan,
  options: ReadOptions,
): { ledger: Ledger; studies: Studies<Patient>; reading: FileReading } {
  const { tableOf = ({ name, bytes }, settings) => readTable(name, bytes, settings) } = options;
  const { role } = source;
  const settings = { ...settingsFor(role, plan), edition: options.edition };
  const table = tableOf(source, settings);
  const mapping = resolveMapping(table, settings, role === 'data' && !options.studyIsOptional);
  const { layout } = mapping;
  checkPatientCount(table, mapping.subject);
  if (layout.kind === 'wide') checkTableSize(table.file, table.rows.length * layout.visits.length - 1, 1);
  const ledger = new Ledger(table, role, plan.prepare ?? []);
  for (const note of table.notes) ledger.warn(note);
  if (layout.kind === 'wide' && !settings.visits) warnOfUnreadColumns(ledger, mapping);

  let visits = selectVisits(ledger, mapping, settings, role === 'data' ? undefined : role);
  visits = excludeByTime(ledger, readTimes(ledger, visits, mapping, settings), layout, settings);
  visits = readValues(ledger, visits, mapping, settings);
  const unit = corrects(settings, 'units') ? settleUnits(ledger, visits, layout, settings) : undefined;
  if (isAdam(table) && !settings.keepDerived) visits = withoutRelistedVisits(ledger, visits);
  const studies = groupPatients(ledger, visits, mapping, settings);
  if (plan.transform === 'log') checkLogarithms(ledger, visits, studies);
  if (studies.internal.length + studies.external.length === 0) {
    const reasons = ledger.exclusions().map(({ reason }) => reason);
    const fault =
      reasons.length > 0
        ? `every row was left out (${quotedList(reasons)}). Check the columns and the preparation steps`
        : 'there are no rows below the column names. Export the data again';
    throw errorAt({ file: table.file }, `${fault}.`);
  }
  checkPatients(ledger, studies, transformOf(plan));
  return { ledger, studies, reading: { ...describeReading(role, table, mapping, settings), unit } };
}

/** Leads an error with its study as well, where both files have one name. */
function inSource(
  { detail, place }: InputError,
  { name, role }: SourceFile,
  sources: readonly SourceFile[],
): InputError {
  const label = fileLabel(
    name,
    role,
    sources.map((source) => source.name),
  );
  const lead = detail.lead?.startsWith(name) ? label + detail.lead.slice(name.length) : detail.lead;
  return new InputError({ ...detail, lead }, { ...place, role });
}

/** Reads the files and applies the plan's preparation. Every row ends up used, or excluded with a reason. */
export function buildDataSet(sources: readonly SourceFile[], plan: DataPlan, options: ReadOptions = {}): DataSet {
  const steps = plan.prepare ?? [];
  const parts = sources.map((source) => {
    try {
      return readSource(source, plan, options);
    } catch (error) {
      throw error instanceof InputError ? inSource(error, source, sources) : error;
    }
  });
  const ledgers = parts.map(({ ledger }) => ledger);
  // With one study still to come, a step may be meant for that one.
  if (!options.stepsMayMiss && (sources.length > 1 || sources[0]?.role === 'data')) checkStepsWereUsed(steps, ledgers);
  const units = parts.flatMap(({ reading }) => reading.unit ?? []);
  if (new Set(units.map(unitKey)).size > 1) ledgers[0].warn(message('files-in-other-units', { units }));
  return {
    edition: options.edition ?? CURRENT_EDITION,
    internal: parts.flatMap(({ studies }) => studies.internal),
    external: parts.flatMap(({ studies }) => studies.external),
    files: parts.map(({ reading }) => reading),
    excluded: ledgers.flatMap((ledger) => ledger.exclusions()),
    warnings: ledgers.flatMap((ledger) => ledger.warnings),
  };
}

/** Reads a later cut as the original file was read, except by row numbers and time limits, which were that file's own. */
export function readLaterCut(source: SourceFile, plan: DataPlan, edition?: number): DataSet {
  const prepare = plan.prepare?.flatMap((step): Step[] => {
    if (step.step === 'window') return step.fromYear === undefined ? [] : [{ ...step, toYear: undefined }];
    return step.step === 'excludeVisit' && step.row !== undefined ? [] : [step];
  });
  return buildDataSet([source], { ...plan, prepare }, { edition, studyIsOptional: true, stepsMayMiss: true });
}
