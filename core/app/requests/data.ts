import * as z from 'zod';
import { describeData } from '../../actions/read/describe-data.ts';
import { importIntoDraft, removeFromDraft } from '../../actions/run/import-file.ts';
import { resolvePlan } from '../../analysis/plan.ts';
import { LIMITS, overLimit } from '../../data/limits.ts';
import { NUMBERED_ROLE, type SourceRole } from '../../data/roles.ts';
import { readDraft } from '../../store/drafts.ts';
import { defineRequest, pathField } from '../define-request.ts';

const role = z.union([
  z.enum(['data', 'internal', 'external']),
  z
    .string()
    .regex(NUMBERED_ROLE)
    .refine((text) => text !== 'external1'),
]) as z.ZodType<SourceRole>;

export const dataRequests = {
  /** Asked before a file is read into memory. */
  checkFileSize: defineRequest({ name: pathField, size: z.number() }, (_, { name, size }) => {
    if (size > LIMITS.fileBytes) throw overLimit(name, 'fileBytes');
  }),

  importFile: defineRequest({ role, name: pathField, bytes: z.instanceof(Uint8Array) }, ({ project }, source) => {
    if (source.bytes.length > LIMITS.fileBytes) throw overLimit(source.name, 'fileBytes');
    importIntoDraft(project, source);
  }),

  removeFile: defineRequest({ role }, ({ project }, input) => removeFromDraft(project, input.role)),

  describeData: defineRequest({}, ({ project, data }) => {
    const { inputs, plan } = readDraft(project);
    return describeData(project, { inputs, plan: resolvePlan(plan) }, data);
  }),
};
