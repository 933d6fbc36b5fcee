import * as z from 'zod';
import { exportAnalysisPlan, PLAN_FORMATS } from '../../actions/export/analysis-plan.ts';
import { exportAppendix } from '../../actions/export/appendix.ts';
import { exportDraws } from '../../actions/export/draws.ts';
import { exportInputs } from '../../actions/export/inputs.ts';
import { readAppendixContent } from '../../actions/read/appendix.ts';
import { readScenarios } from '../../actions/read/views.ts';
import { formOf } from '../../analysis/checks/fields.ts';
import { treatedSide, withoutAssumedDirection } from '../../analysis/checks/scenario.ts';
import { worded } from '../../messages/message.ts';
import { allSections, buildAppendix } from '../../report/appendix.ts';
import { drawTable } from '../../report/draws/draw-table.ts';
import { settingsOf } from '../../report/economic/version-settings.ts';
import {
  APPENDIX_FORMATS,
  appendixOptionsSchema,
  DRAW_FIELDS,
  DRAW_FORMATS,
  drawOptionsOf,
} from '../../report/export-options.ts';
import { APP_VOICE } from '../../report/labels/voices.ts';
import type { ReportTable } from '../../report/table.ts';
import { counted } from '../../wording.ts';
import { defineRequest, idField, pathField, textField } from '../define-request.ts';

const subject = { runId: idField, dossierId: idField.optional(), response: textField.optional() };
const file = { path: pathField, overwrite: z.boolean() };
const destination = { ...subject, ...file };

export const exportRequests = {
  listSections: defineRequest(subject, ({ project, data }, of) => {
    const { sections, record } = readAppendixContent(project, of, { pseudonyms: false }, data);
    return allSections(sections, record)
      .filter(({ partOf }) => partOf === undefined)
      .map(({ id, title }) => ({ id, title }));
  }),

  previewAppendix: defineRequest(
    { ...subject, options: appendixOptionsSchema },
    ({ project, data }, { options, ...of }) => {
      const appendixContent = readAppendixContent(project, of, options, data);
      const { date, ...appendix } = buildAppendix(appendixContent, options);
      return appendix;
    },
  ),

  readDrawsForm: defineRequest(subject, ({ project, data }, of) => {
    const version = readScenarios(project, of, data);
    const { plan } = version.base;
    return formOf(DRAW_FIELDS, { ...withoutAssumedDirection(settingsOf(version)), side: treatedSide(plan) }, plan);
  }),

  previewDraws: defineRequest({ ...subject, options: z.unknown() }, ({ project, data }, { options, ...of }) => {
    const { names, times, count, notes, cautions, rows } = drawTable(
      readScenarios(project, of, data),
      drawOptionsOf(options),
    );
    const first = names.length - times.length;
    const shown = [...new Set([0, 0.1, 0.2, 0.5, 1].map((share) => first + Math.round(share * (times.length - 1))))];
    const table: ReportTable = {
      id: 'Draws',
      title: `A few of the ${counted(count, 'row')} and ${counted(names.length + 1, 'column')}`,
      columns: [{ label: 'draw', decimals: 0 }, ...shown.map((k) => ({ label: names[k], decimals: 3 }))],
      rows: Array.from(rows(5), (row, draw) => [draw + 1, ...shown.map((k) => row[k])]),
    };
    return { table, notes, cautions: cautions.map((caution) => worded(caution, APP_VOICE)) };
  }),

  exportAppendix: defineRequest(
    { ...destination, format: z.enum(APPENDIX_FORMATS), options: appendixOptionsSchema },
    (session, { format, options, ...to }) =>
      session.runJob('export', 'Export', (work) => exportAppendix(session.project, to, format, options, work)),
  ),

  exportPlan: defineRequest({ ...file, format: z.enum(PLAN_FORMATS) }, (session, { format, ...to }) =>
    session.runJob('export', 'Export', (work) => exportAnalysisPlan(session.project, to, format, 'a4', work)),
  ),

  exportInputs: defineRequest(destination, (session, to) =>
    session.runJob('export', 'Export', (work) => exportInputs(session.project, to, work)),
  ),

  exportDraws: defineRequest(
    { ...destination, format: z.enum(DRAW_FORMATS), options: z.unknown() },
    (session, { format, options, ...to }) =>
      session.runJob('export', 'Export', (work) =>
        exportDraws(session.project, to, format, drawOptionsOf(options), work),
      ),
  ),
};
