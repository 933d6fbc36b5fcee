import { resolvePlan, type Plan } from '../../analysis/plan.ts';
import { externalStudiesIn } from '../../data/data-set.ts';
import { isCalled, type ExternalStudy } from '../../data/external-studies.ts';
import { settingsFor } from '../../data/file-settings.ts';
import { carriedOver, type CarriedOver } from '../../data/later-cut.ts';
import type { Step } from '../../data/settings.ts';
import type { SourceFile } from '../../data/table.ts';
import { withValueAt } from '../../differences.ts';
import { ifSettled } from '../../errors.ts';
import { fileKeyOf, kindOf, nextRole, ofKind, REPEATABLE_KINDS, type SourceRole } from '../../file-roles.ts';
import {
  changeRoles,
  importSource,
  loadSources,
  readDraft,
  removeSource,
  savePlan,
  standsFor,
} from '../../store/drafts.ts';
import type { Project } from '../../store/project.ts';
import { settingsOfEach, withFileSettings } from './file-settings.ts';

/** The external studies of some files, as far as they can be read. */
function studiesIn(sources: readonly SourceFile[], plan: Plan): ExternalStudy[] {
  return ifSettled(() => externalStudiesIn(sources, plan)) ?? [];
}

/** The steps for a later cut of one file, which holds these external studies. */
function stepsForLaterCut(
  role: SourceRole,
  steps: readonly Step[],
  studies: readonly ExternalStudy[],
  kept: CarriedOver,
): Step[] {
  const kind = kindOf(role);
  return steps.flatMap((step) => {
    const { study = kind, externalStudy } = step;
    const isOfFile = externalStudy === undefined || studies.some((own) => isCalled(own, externalStudy));
    if (
      !('subject' in step) ||
      !isOfFile ||
      !/^(data|internal|external)$/.test(kind) ||
      (kind !== 'data' && study !== kind)
    )
      return step;
    const subject = String(step.subject);
    const lead = studies.map(({ name }) => `${name}/`).find((each) => subject.startsWith(each)) ?? '';
    const moved = kept.stepFor({ ...step, subject: subject.slice(lead.length) });
    return moved ? { ...moved, subject: step.subject } : [];
  });
}

/** An answer about one file, such as its unit of time, must not be carried over to a file of another kind. */
function withoutSettingsOf(
  gone: SourceRole,
  before: readonly SourceFile[],
  plan: Plan,
  now: readonly { role: SourceRole }[],
): Plan {
  if (/^(summaries|baseline)/.test(gone))
    return plan.data?.files ? withValueAt(plan, `data.files.${fileKeyOf(gone)}`, undefined) : plan;
  const settings = settingsOfEach(before, plan);
  for (const { role } of before) if (standsFor(role, gone)) settings.delete(role);
  return withFileSettings(plan, settings, now);
}

/** The plan for a file that replaces another, with the reason for any change. */
function forReplacement(
  source: SourceFile,
  before: readonly SourceFile[],
  plan: Plan,
  now: readonly { role: SourceRole }[],
): [Plan, string] {
  const old = before.find(({ role }) => role === source.role);
  const settings = settingsFor(source.role, plan, before);
  const kept = old && carriedOver(old, source, settings);
  if (!kept) return [withoutSettingsOf(source.role, before, plan, now), 'The file was replaced.'];
  const steps = plan.prepare ?? [];
  const namesRow = steps.some((step) => step.step === 'excludeVisit' && step.row !== undefined);
  const studies = namesRow ? studiesIn(before, plan).filter(({ role }) => role === source.role) : [];
  const prepare = stepsForLaterCut(source.role, steps, studies, kept);
  const isSame = JSON.stringify(kept.settings) === JSON.stringify(settings);
  const read = isSame
    ? plan
    : withFileSettings(plan, settingsOfEach(before, plan).set(source.role, kept.settings), now);
  const dropped = prepare.length < steps.length ? ' A step that named a row which is no longer there was removed.' : '';
  return [
    { ...read, prepare: prepare.length > 0 ? prepare : undefined },
    `The file was replaced by one with the same columns.${dropped}`,
  ];
}

/** A study that is labelled by its file's place keeps its name when that file moves up. */
function withLabelsMoved(plan: Plan, before: readonly ExternalStudy[], after: readonly ExternalStudy[]): Plan {
  if (before.length !== after.length || before.every(({ label }, k) => label === after[k].label)) return plan;
  const entries = before.flatMap(({ label, name }, k) => {
    const own = plan.data?.studies?.find((entry) => String(entry.label) === label);
    return label === after[k].label ? (own ?? []) : { ...own, label: after[k].label, name };
  });
  return withValueAt(plan, 'data.studies', entries);
}

/** Closes the gaps among the draft's numbered files, since the command line can only give them in an unbroken row. */
function closeGaps(project: Project): void {
  const { inputs, plan } = readDraft(project);
  const placed: { role: SourceRole }[] = ofKind(inputs, 'data');
  const roles = new Map<SourceRole, SourceRole>();
  for (const kind of REPEATABLE_KINDS) {
    for (const input of ofKind(inputs, kind)) {
      const role = nextRole(placed, kind);
      placed.push({ role });
      if (role !== input.role) roles.set(input.role, role);
    }
  }
  if (roles.size === 0) return;
  const before = loadSources(project, inputs);
  const after = before.map((source) => ({ ...source, role: roles.get(source.role) ?? source.role }));
  const settings = [...settingsOfEach(before, plan)].map(([role, own]) => [roles.get(role) ?? role, own] as const);
  const moved = withFileSettings(plan, new Map(settings), after);
  const unnamed = withValueAt(moved, 'data.studies', undefined);
  changeRoles(project, roles);
  savePlan(
    project,
    resolvePlan(withLabelsMoved(moved, studiesIn(before, plan), studiesIn(after, unnamed))),
    'The files were numbered again.',
  );
}

/** Takes a file into the draft. If it replaces one, the plan keeps what still applies to it. */
export function importIntoDraft(project: Project, source: SourceFile, why?: string): void {
  project.transact(() => {
    const { inputs, plan } = readDraft(project);
    importSource(project, source, why);
    const now = readDraft(project).inputs;
    if (JSON.stringify(now) === JSON.stringify(inputs)) return;
    if (inputs.some(({ role }) => standsFor(role, source.role))) {
      const [next, reason] = forReplacement(source, loadSources(project, inputs), plan, now);
      savePlan(project, resolvePlan(next), reason);
      closeGaps(project);
    } else if (plan.data?.external && ofKind(inputs, 'external').length === 1 && kindOf(source.role) === 'external') {
      const own = withFileSettings(plan, settingsOfEach(loadSources(project, inputs), plan), now);
      savePlan(project, resolvePlan(own), 'The settings of the first external file are not those of the second.');
    }
    // Where nothing was replaced, the plan was written for the files to come.
  });
}

/** A step or a scenario that names one of them stays, and is refused until it is mended. */
function withoutStudies(plan: Plan, gone: readonly ExternalStudy[]): Plan {
  if (gone.length === 0) return plan;
  const stays = (called: string | number): boolean => !gone.some((study) => isCalled(study, String(called)));
  const names = plan.data?.studies?.filter(({ label }) => stays(label));
  const leftOut = plan.leaveOutStudies?.filter(stays);
  return {
    ...withValueAt(plan, 'data.studies', names?.length ? names : undefined),
    leaveOutStudies: leftOut?.length ? leftOut : undefined,
    soleStudy: plan.soleStudy !== undefined && stays(plan.soleStudy) ? plan.soleStudy : undefined,
  };
}

/** Sets a file aside, with what the plan said of it and of its studies' names. */
export function removeFromDraft(project: Project, role: SourceRole): void {
  project.transact(() => {
    const { inputs, plan } = readDraft(project);
    const before = loadSources(project, inputs);
    const gone =
      (plan.data?.studies ?? plan.leaveOutStudies ?? plan.soleStudy)
        ? studiesIn(before, plan).filter((study) => study.role === role)
        : [];
    removeSource(project, role);
    const now = readDraft(project).inputs;
    savePlan(
      project,
      resolvePlan(withoutSettingsOf(role, before, withoutStudies(plan, gone), now)),
      'The file was set aside.',
    );
    closeGaps(project);
  });
}
