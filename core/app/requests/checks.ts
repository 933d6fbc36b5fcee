import * as z from 'zod';
import { readAnalysis } from '../../actions/read/views.ts';
import { refusalsOf, runCheck } from '../../actions/run/check.ts';
import type { Checked } from '../../analysis/checks/definition.ts';
import { formOf, type Form } from '../../analysis/checks/fields.ts';
import { CHECK_NAMES, type CheckName } from '../../analysis/checks/names.ts';
import { CHECKS } from '../../analysis/checks/table.ts';
import { modelNamed } from '../../analysis/models/lookup.ts';
import { checkSections } from '../../report/checks/sections.ts';
import { APP_VOICE } from '../../report/labels/voices.ts';
import { defineRequest, idField, pathField } from '../define-request.ts';

const laterCut = z.strictObject({ name: pathField, bytes: z.instanceof(Uint8Array) }).optional();

/** What a tab of the Checks screen shows above its results. */
export interface CheckTab extends Form {
  name: CheckName;
  title: string;
  purpose: string;
  /** False when the check has no meaning for the run's model, which `purpose` then says. */
  isOffered: boolean;
  takesLaterCut: boolean;
}

function tabOf(name: CheckName, checked: Checked): CheckTab {
  const { title, purpose, fields, defaults, suggestions, takesLaterCut = false } = CHECKS[name];
  const support = modelNamed(checked.plan.model).checks[name];
  return {
    name,
    title,
    purpose: support === true ? purpose(checked) : support,
    isOffered: support === true,
    takesLaterCut,
    ...formOf(
      fields,
      { ...defaults?.(checked, {}), ...suggestions?.(checked) },
      checked.plan,
      checked.data.externalNames,
    ),
  };
}

export const checkRequests = {
  runCheck: defineRequest(
    { runId: idField, name: z.enum(CHECK_NAMES), request: z.unknown(), laterCut },
    (session, order) =>
      session.runJob('check', CHECKS[order.name].title, async (work) => ({
        refused: refusalsOf(await runCheck(session.project, order, work), APP_VOICE),
      })),
  ),

  readChecks: defineRequest({ runId: idField }, ({ project, data }, { runId }) => {
    const view = readAnalysis(project, runId, data);
    return { sections: checkSections(view), tabs: CHECK_NAMES.map((name) => tabOf(name, view)) };
  }),
};
