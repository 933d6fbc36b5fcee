import * as z from 'zod';
import { CHECK_NAMES, CHECK_REQUESTS } from '../../analysis/checks/requests.ts';
import { InputError } from '../../errors.ts';
import { checkSections } from '../../report/check-sections.ts';
import { CHECK_TITLES } from '../../report/labels.ts';
import { keyInWords } from '../../wording.ts';
import { handler, idField, pathField } from '../handler.ts';
import { readAnalysis } from '../read-views.ts';
import { runCheck } from '../run-check.ts';

const laterCut = z.strictObject({ name: pathField, bytes: z.instanceof(Uint8Array) }).optional();

export const checkHandlers = {
  runCheck: handler({ runId: idField, name: z.enum(CHECK_NAMES), request: z.unknown(), laterCut }, (session, order) =>
    session.runJob('check', CHECK_TITLES[order.name], (work) => {
      const [issue] = CHECK_REQUESTS[order.name].safeParse(order.request).error?.issues ?? [];
      if (issue) throw new InputError(`Check the ${keyInWords(String(issue.path[0]))}: ${issue.message}.`);
      return runCheck(session.project, order, work);
    }),
  ),

  readChecks: handler({ runId: idField }, ({ project, data }, { runId }) => {
    const view = readAnalysis(project, runId, data);
    return {
      sections: checkSections(view),
      followUp: view.result.data.studies.internal.longestFollowUp,
      engine: view.plan.engine,
    };
  }),
};
