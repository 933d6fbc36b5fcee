import * as z from 'zod';
import { describeData } from '../../actions/read/describe-data.ts';
import { resolvePlan, type Plan } from '../../analysis/plan.ts';
import { settingsFor } from '../../data/data-set.ts';
import { LIMITS, overLimit } from '../../data/limits.ts';
import type { SourceRole } from '../../data/table.ts';
import { importSource, readDraft, removeSource, savePlan } from '../../store/drafts.ts';
import { defineRequest, pathField } from '../define-request.ts';

const role = z.enum(['data', 'internal', 'external']);

/** An answer about one file, such as its unit of time, must not be carried over to the file that replaces it. */
function withoutSettingsOf(replaced: SourceRole, plan: Plan, other: SourceRole | undefined): Plan {
  if (replaced === 'data' || other === undefined) return { ...plan, data: undefined };
  return { ...plan, data: { [other]: settingsFor(other, plan) } };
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
      savePlan(project, resolvePlan(withoutSettingsOf(source.role, plan, other)), 'The file was replaced.');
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
