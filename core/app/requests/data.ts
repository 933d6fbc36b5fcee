import * as z from 'zod';
import { columnValues } from '../../actions/read/column-values.ts';
import { describeData } from '../../actions/read/describe-data.ts';
import { importIntoDraft } from '../../actions/run/import-file.ts';
import { nameStudy } from '../../actions/run/name-study.ts';
import { removeFromDraft } from '../../actions/run/remove-file.ts';
import { resolvePlan } from '../../analysis/plan.ts';
import { LIMITS, overLimit } from '../../data/limits.ts';
import { unlabelledName } from '../../data/summaries/studies.ts';
import { typedMeansFile } from '../../data/typed-means.ts';
import { InputError } from '../../errors.ts';
import { kindOf, NUMBERED_ROLE, type SourceRole } from '../../file-roles.ts';
import { readDraft } from '../../store/drafts.ts';
import { AXIS_UNITS } from '../../time-axis.ts';
import { defineRequest, pathField, textField } from '../define-request.ts';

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

  saveTypedMeans: defineRequest(
    {
      role,
      name: textField,
      citation: textField,
      unit: z.enum(AXIS_UNITS),
      rows: z.array(z.array(z.string().max(100)).length(4)).max(200),
    },
    ({ project }, { role: own, name, citation, ...grid }) =>
      project.transact(() => {
        if (kindOf(own) !== 'summaries') throw new InputError('Only published means can be typed in.');
        importIntoDraft(project, typedMeansFile(own, grid));
        nameStudy(project, { label: unlabelledName(own), name, citation });
      }),
  ),

  savePastedMeans: defineRequest(
    { role, name: textField, citation: textField, text: z.string().max(1e6) },
    ({ project }, { role: own, name, citation, text }) =>
      project.transact(() => {
        if (kindOf(own) !== 'summaries') throw new InputError('Only published means can be pasted in.');
        importIntoDraft(project, { role: own, name: 'pasted-means.tsv', bytes: Buffer.from(text) });
        nameStudy(project, { label: unlabelledName(own), name, citation });
      }),
  ),

  nameStudy: defineRequest(
    { label: textField, name: textField.optional(), citation: textField.optional() },
    ({ project }, naming) => nameStudy(project, naming),
  ),

  columnValues: defineRequest({ column: textField }, ({ project, data }, { column }) => {
    const { inputs, plan } = readDraft(project);
    return columnValues(project, { inputs, plan: resolvePlan(plan) }, data, column);
  }),

  describeData: defineRequest({}, ({ project, data }) => {
    const { inputs, plan } = readDraft(project);
    return describeData(project, { inputs, plan: resolvePlan(plan) }, data);
  }),
};
