import * as z from 'zod';
import { describeData } from '../../actions/read/describe-data.ts';
import { resolvePlan, type Plan } from '../../analysis/plan.ts';
import { settingsFor } from '../../data/data-set.ts';
import { carriedOver, type CarriedOver } from '../../data/later-cut.ts';
import { LIMITS, overLimit } from '../../data/limits.ts';
import type { SourceRole } from '../../data/table.ts';
import { importSource, loadSources, readDraft, removeSource, savePlan } from '../../store/drafts.ts';
import { defineRequest, pathField } from '../define-request.ts';

const role = z.enum(['data', 'internal', 'external']);

/** An answer about one file, such as its unit of time, must not be carried over to a file of another kind. */
function withoutSettingsOf(replaced: SourceRole, plan: Plan, other: SourceRole | undefined): Plan {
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

export const dataRequests = {
  /** Asked before a file is read into memory. */
  checkFileSize: defineRequest({ name: pathField, size: z.number() }, (_, { name, size }) => {
    if (size > LIMITS.fileBytes) throw overLimit(name, 'fileBytes');
  }),

  importFile: defineRequest({ role, name: pathField, bytes: z.instanceof(Uint8Array) }, ({ project }, source) => {
    if (source.bytes.length > LIMITS.fileBytes) throw overLimit(source.name, 'fileBytes');
    project.transact(() => {
      const { inputs, plan } = readDraft(project);
      importSource(project, source);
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
  }),

  removeFile: defineRequest({ role }, ({ project }, input) =>
    project.transact(() => {
      removeSource(project, input.role);
      const { inputs, plan } = readDraft(project);
      savePlan(project, resolvePlan(withoutSettingsOf(input.role, plan, inputs[0]?.role)), 'The file was set aside.');
    }),
  ),

  describeData: defineRequest({}, ({ project, data }) => {
    const { inputs, plan } = readDraft(project);
    return describeData(project, { inputs, plan: resolvePlan(plan) }, data);
  }),
};
