import * as z from 'zod';
import { exportEconomicModel } from '../../actions/export/economic.ts';
import { readAnalysis, readScenarios } from '../../actions/read/views.ts';
import { formOf } from '../../analysis/checks/fields.ts';
import { usualThresholds } from '../../analysis/checks/projection.ts';
import { usualScenario } from '../../analysis/checks/scenario.ts';
import { scenarioRows } from '../../report/dossier/scenario-rows.ts';
import { layoutOf } from '../../report/economic/model-inputs.ts';
import { ECONOMIC_FIELDS, economicOptionsOf } from '../../report/economic/options.ts';
import { outcomeLabel } from '../../report/labels/analysis.ts';
import type { ReportTable } from '../../report/table.ts';
import { counted } from '../../wording.ts';
import { defineRequest, idField, pathField } from '../define-request.ts';

const order = {
  runId: idField,
  dossierId: idField.optional(),
  options: z.unknown(),
  stateNames: z.array(z.string().max(120)).optional(),
};

export const economicRequests = {
  readEconomicForm: defineRequest({ runId: idField }, ({ project, data }, { runId }) => {
    const view = readAnalysis(project, runId, data, []);
    return formOf(ECONOMIC_FIELDS, { ...usualScenario(view.plan), thresholds: usualThresholds(view) }, view.plan);
  }),

  previewEconomicModel: defineRequest(order, ({ project, data }, { options, stateNames, ...subject }) => {
    const { base } = readScenarios(project, subject, data);
    const { times, draws, states } = layoutOf(base, economicOptionsOf(options, stateNames));
    const table: ReportTable = {
      id: 'States',
      title: 'Health states',
      columns: [{ label: 'Health state' }, { label: outcomeLabel(base.plan) }],
      rows: states.map(({ name, band }, k) => [stateNames ? name : `${k + 1} (not named)`, band]),
    };
    const others = scenarioRows(base).length - 1;
    const text = `The base case${others > 0 ? ` and ${counted(others, 'scenario')}, each` : ','} with ${counted(times.length, 'cycle')} and ${counted(draws, 'draw')}.`;
    return { text, states: table };
  }),

  exportEconomicModel: defineRequest(
    { ...order, path: pathField, overwrite: z.boolean() },
    (session, { options, stateNames, ...to }) =>
      session.runJob('export', 'Export', (work) =>
        exportEconomicModel(session.project, to, economicOptionsOf(options, stateNames), work),
      ),
  ),
};
