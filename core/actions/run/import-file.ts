import { resolvePlan, type Plan } from '../../analysis/plan.ts';
import { settingsFor } from '../../data/data-set.ts';
import { carriedOver, type CarriedOver } from '../../data/later-cut.ts';
import type { SourceFile, SourceRole } from '../../data/table.ts';
import { importSource, loadSources, readDraft, savePlan } from '../../store/drafts.ts';
import type { Project } from '../../store/project.ts';

/** An answer about one file, such as its unit of time, must not be carried over to a file of another kind. */
export function withoutSettingsOf(replaced: SourceRole, plan: Plan, other: SourceRole | undefined): Plan {
  if (replaced === 'data' || other === undefined) return { ...plan, data: undefined };
  return { ...plan, data: { [other]: settingsFor(other, plan) } };
}

/** The plan for a later cut of one of its files, with the reason for any change. */
function forLaterCut(role: SourceRole, plan: Plan, other: SourceRole | undefined, kept: CarriedOver): [Plan, string] {
  const steps = plan.prepare ?? [];
  const prepare = steps.flatMap((step) =>
    role === 'data' || (step.study ?? role) === role ? (kept.stepFor(step) ?? []) : step,
  );
  const isSame = JSON.stringify(kept.settings) === JSON.stringify(settingsFor(role, plan));
  const own = role === 'data' ? kept.settings : { ...withoutSettingsOf(role, plan, other).data, [role]: kept.settings };
  const dropped = prepare.length < steps.length ? ' A step that named a row which is no longer there was removed.' : '';
  return [
    { ...plan, data: isSame ? plan.data : own, prepare: prepare.length > 0 ? prepare : undefined },
    `The file was replaced by one with the same columns.${dropped}`,
  ];
}

/** Takes a file into the draft. If it replaces one, the plan keeps what still applies to it. */
export function importIntoDraft(project: Project, source: SourceFile, why?: string): void {
  project.transact(() => {
    const { inputs, plan } = readDraft(project);
    importSource(project, source, why);
    const now = readDraft(project).inputs;
    // Where nothing was replaced, the plan was written for the files to come.
    if (inputs.length < now.length || JSON.stringify(now) === JSON.stringify(inputs)) return;
    const other = now.find((input) => input.role !== source.role)?.role;
    const [old] = loadSources(
      project,
      inputs.filter((input) => input.role === source.role),
    );
    const kept = old && carriedOver(old, source, settingsFor(source.role, plan));
    const [next, reason] = kept
      ? forLaterCut(source.role, plan, other, kept)
      : [withoutSettingsOf(source.role, plan, other), 'The file was replaced.'];
    savePlan(project, resolvePlan(next), reason);
  });
}
