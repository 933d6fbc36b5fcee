import * as z from 'zod';
import { readableSummary } from '../../report/changes.ts';
import { replaysTable, trailCsv } from '../../report/record-tables.ts';
import { MEANINGS } from '../../store/meanings.ts';
import { addUser, listSignatures, signRun } from '../../store/signatures.ts';
import { readTrail } from '../../store/trail.ts';
import { handler, idField, pathField, textField } from '../handler.ts';
import { verdictOf, verifyProject } from '../verify.ts';
import { fileOf, writeExport } from '../write-export.ts';

const PAGE_SIZE = 25;

const filter = z.strictObject({ action: textField.optional(), text: textField.optional(), runId: idField.optional() });

export const recordHandlers = {
  /** Newest first, except that a run's lineage reads from its files onwards. */
  readTrail: handler({ filter, page: idField }, ({ project }, input) => {
    const found = readTrail(project, input.filter, readableSummary);
    const events = input.filter.runId === undefined ? found.reverse() : found;
    return {
      total: events.length,
      pageSize: PAGE_SIZE,
      events: events.slice((input.page - 1) * PAGE_SIZE, input.page * PAGE_SIZE),
    };
  }),

  exportTrail: handler({ filter, path: pathField, overwrite: z.boolean() }, ({ project }, input) =>
    writeExport(project, [fileOf(input.path, trailCsv(readTrail(project, input.filter, readableSummary)))], {
      what: 'the audit trail',
      options: input.filter,
      overwrite: input.overwrite,
    }),
  ),

  verify: handler({ replay: z.boolean(), fingerprint: textField.optional() }, (session, options) =>
    session.runJob('verify', 'Verification', async (work) => {
      const report = await verifyProject(session.project.path, options, work);
      return { ...report, verdict: verdictOf(report), replays: replaysTable(report.replays) };
    }),
  ),

  addUser: handler({ name: textField, password: textField }, ({ project }, { name, password }) =>
    addUser(project, name, password),
  ),

  signRun: handler(
    { runId: idField, name: textField, meaning: z.enum(MEANINGS), password: textField },
    ({ project }, { runId, name, meaning, password }) => signRun(project, runId, name, meaning, password),
  ),

  readSignatures: handler({ runId: idField }, ({ project }, { runId }) => listSignatures(project, runId)),
};
