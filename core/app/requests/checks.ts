import * as z from 'zod';
import { readAnalysis } from '../../actions/read/views.ts';
import { runCheck } from '../../actions/run/check.ts';
import { CHECK_NAMES, CHECK_REQUESTS } from '../../analysis/checks/requests.ts';
import { InputError } from '../../errors.ts';
import { checkSections } from '../../report/checks/sections.ts';
import { CHECK_TITLES } from '../../report/labels/analysis.ts';
import { keyInWords } from '../../wording.ts';
import { defineRequest, idField, pathField } from '../define-request.ts';

const laterCut = z.strictObject({ name: pathField, bytes: z.instanceof(Uint8Array) }).optional();

export const checkRequests = {
  runCheck: defineRequest(
    { runId: idField, name: z.enum(CHECK_NAMES), request: z.unknown(), laterCut },
    (session, order) =>
      session.runJob('check', CHECK_TITLES[order.name], (work) => {
        const [issue] = CHECK_REQUESTS[order.name].safeParse(order.request).error?.issues ?? [];
        if (issue) throw new InputError(`Check the ${keyInWords(String(issue.path[0]))}: ${issue.message}.`);
        return runCheck(session.project, order, work);
      }),
  ),

  readChecks: defineRequest({ runId: idField }, ({ project, data }, { runId }) => {
    const view = readAnalysis(project, runId, data);
    return {
      sections: checkSections(view),
      followUp: view.result.data.studies.internal.longestFollowUp,
      engine: view.plan.engine,
    };
  }),
};
