import { errorAt } from '../errors.ts';
import type { SourceRole } from '../file-roles.ts';
import { message } from '../messages/message.ts';
import { STUDY_NAMES, type Studies } from '../model/study.ts';
import { transformOf } from '../model/transforms.ts';
import { quotedList } from '../wording.ts';
import { isAdam, withoutRelistedVisits } from './cdisc.ts';
import { checkPatients } from './checks.ts';
import { corrects } from './edition.ts';
import { isCalled, whyLeftOut, type ExternalStudy } from './external-studies.ts';
import { Ledger, patientKey, type Owner, type Visit } from './ledger.ts';
import { checkPatientCount, checkTableSize } from './limits.ts';
import { checkLogarithms } from './log-scale.ts';
import { mappedColumns, resolveMapping, type Mapping } from './mapping.ts';
import { groupPatients, type Patient } from './patients.ts';
import { excludeByTime, readTimes } from './read-times.ts';
import { readValues } from './read-values.ts';
import { selectVisits } from './select-rows.ts';
import type { FileSettings, Step } from './settings.ts';
import { readRowStudies, type StudyContext } from './study-labels.ts';
import { folded, type Cell, type Table } from './table.ts';
import { settleUnits } from './units.ts';

/** A patient with what is known of them only while the files are read. */
export interface Enrolled extends Owner {
  patient: Patient;
  /** As the file has it. */
  identifier: string;
  /** Their cell in the study column. */
  label: Cell;
  /** All their rows, earliest first, even those with no outcome. Empty unless the plan has covariates. */
  indices: number[];
}

/** A file of visits, once it is read. */
export interface PatientFile {
  ledger: Ledger;
  mapping: Mapping;
  settings: FileSettings;
  /** The outcome's unit, where the file or a step states it. */
  unit?: string;
  /** Those that have a patient, even if the plan leaves them out. */
  studies: ExternalStudy[];
  patients: Enrolled[];
}

function warnOfUnreadColumns(ledger: Ledger, mapping: Mapping, covariates: readonly string[]): void {
  const used = new Set(mappedColumns(mapping));
  const isCovariate = (name: string): boolean => covariates.some((covariate) => folded(covariate) === folded(name));
  const unread = ledger.table.columns.filter((name, column) => name !== '' && !used.has(column) && !isCovariate(name));
  if (unread.length > 0) ledger.warn(message('unread-columns', { columns: unread }));
}

export function studiesOf(patients: readonly Enrolled[]): Studies<Patient> {
  const [internal, external] = STUDY_NAMES.map((name) =>
    patients.filter(({ study }) => study === name).map(({ patient }) => patient),
  );
  return { internal, external };
}

/** Leaves out, with all their visits, the patients for whom there is a reason. */
export function leaveOutPatients(
  file: PatientFile,
  why: (patient: Enrolled) => { reason: string; step?: Step } | undefined,
): void {
  const { ledger } = file;
  file.patients = file.patients.filter((own) => {
    const found = why(own);
    if (found)
      for (const row of own.patient.rows) ledger.exclude(row - ledger.table.firstRow, found.reason, found.step);
    return !found;
  });
}

export function leaveOutStudies(file: PatientFile): void {
  leaveOutPatients(file, ({ external }) => external?.leftOutBy && { reason: whyLeftOut(external) });
}

function indicesByPatient(visits: readonly Visit[]): Map<string, number[]> {
  const lateness = ({ time }: Visit): number => (Number.isNaN(time) ? Number.MAX_VALUE : time);
  const groups = Map.groupBy(
    visits.toSorted((a, b) => lateness(a) - lateness(b)),
    patientKey,
  );
  return new Map([...groups].map(([key, own]) => [key, [...new Set(own.map(({ index }) => index))]]));
}

function emptyFileFault(ledger: Ledger): Error {
  const reasons = ledger.exclusions().map(({ reason }) => reason);
  const fault =
    reasons.length > 0
      ? `every row was left out (${quotedList(reasons)}). Check the columns and the preparation steps`
      : 'there are no rows below the column names. Export the data again';
  return errorAt({ file: ledger.table.file }, `${fault}.`);
}

/** Reads a file of visits and applies the plan's preparation. The patients of studies that are left out are still in it. */
export function readPatients(
  table: Table,
  role: SourceRole,
  settings: FileSettings,
  context: StudyContext,
  needsStudy: boolean,
): PatientFile {
  const { plan } = context;
  const { covariates = [], prepare = [] } = plan;
  const mapping = resolveMapping(table, settings, needsStudy);
  const { layout } = mapping;
  checkPatientCount(table, mapping.subject);
  if (layout.kind === 'wide') checkTableSize(table.file, table.rows.length * layout.visits.length - 1, 1);
  const rowStudies = readRowStudies(table, mapping.study, role, settings, context);
  const ledger = new Ledger(table, role);
  ledger.takeSteps(
    prepare.filter(
      ({ externalStudy }) =>
        externalStudy === undefined || rowStudies.external.some((study) => isCalled(study, externalStudy)),
    ),
  );
  for (const note of table.notes) ledger.warn(note);
  if (layout.kind === 'wide' && !settings.visits) warnOfUnreadColumns(ledger, mapping, covariates);

  const selected = selectVisits(ledger, mapping, settings, rowStudies);
  let visits = excludeByTime(ledger, readTimes(ledger, selected, mapping, settings), layout, settings);
  visits = readValues(ledger, visits, mapping, settings);
  const unit = corrects(settings, 'units') ? settleUnits(ledger, visits, layout, settings) : undefined;
  if (isAdam(table) && !settings.keepDerived) visits = withoutRelistedVisits(ledger, visits);
  const indices = indicesByPatient(covariates.length > 0 ? selected : []);
  const patients = groupPatients(ledger, visits, mapping, settings).map(({ patient, first }): Enrolled => ({
    patient,
    study: first.study,
    external: first.external,
    identifier: first.subject,
    label: table.rows[first.index][mapping.study ?? -1] ?? null,
    indices: indices.get(patientKey(first)) ?? [],
  }));
  const used = patients.filter(({ external }) => !external?.leftOutBy);
  if (plan.transform === 'log') checkLogarithms(ledger, visits, studiesOf(used));
  if (patients.length === 0) throw emptyFileFault(ledger);
  for (const own of [undefined, ...rowStudies.external]) {
    const group = used.filter(({ external }) => external === own).map(({ patient }) => patient);
    if (group.length > 0) checkPatients(ledger, group, transformOf(plan));
  }
  const studies = rowStudies.external.filter((study) => patients.some(({ external }) => external === study));
  return { ledger, mapping, settings, unit, studies, patients };
}
