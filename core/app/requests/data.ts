import * as z from 'zod';
import { describeData } from '../../actions/read/describe-data.ts';
import { importIntoDraft, withoutSettingsOf } from '../../actions/run/import-file.ts';
import { resolvePlan } from '../../analysis/plan.ts';
import { LIMITS, overLimit } from '../../data/limits.ts';
import { readDraft, removeSource, savePlan } from '../../store/drafts.ts';
import { defineRequest, pathField } from '../define-request.ts';

const role = z.enum(['data', 'internal', 'external']);

export const dataRequests = {
  /** Asked before a file is read into memory. */
  checkFileSize: defineRequest({ name: pathField, size: z.number() }, (_, { name, size }) => {
    if (size > LIMITS.fileBytes) throw overLimit(name, 'fileBytes');
  }),

  importFile: defineRequest({ role, name: pathField, bytes: z.instanceof(Uint8Array) }, ({ project }, source) => {
    if (source.bytes.length > LIMITS.fileBytes) throw overLimit(source.name, 'fileBytes');
    importIntoDraft(project, source);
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
