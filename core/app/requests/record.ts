import * as z from 'zod';
import { exportTrail } from '../../actions/export/trail.ts';
import { verdictOf, verifyProject } from '../../actions/verify/verify.ts';
import { APP_VOICE } from '../../report/labels/voices.ts';
import { eventChanges, readableEvent, readableSummary } from '../../report/tables/changes.ts';
import { replaysTable } from '../../report/tables/record.ts';
import { guard } from '../../store/check-record.ts';
import { MEANINGS } from '../../store/meanings.ts';
import { sign, signaturesOn } from '../../store/signatures.ts';
import { readTrail } from '../../store/trail.ts';
import { addUser } from '../../store/users.ts';
import { defineRequest, idField, pathField, textField } from '../define-request.ts';

const PAGE_SIZE = 25;

const filter = z.strictObject({ action: textField.optional(), text: textField.optional(), runId: idField.optional() });

const signed = z.union([z.strictObject({ runId: idField }), z.strictObject({ dossierId: idField })]);

export const recordRequests = {
  /** Newest first, except that a run's lineage reads from its files onwards. */
  readTrail: defineRequest({ filter, page: idField }, ({ project }, input) => {
    const found = readTrail(project, input.filter, readableSummary);
    const events = input.filter.runId === undefined ? found.reverse() : found;
    return {
      total: events.length,
      pageSize: PAGE_SIZE,
      events: events
        .slice((input.page - 1) * PAGE_SIZE, input.page * PAGE_SIZE)
        .map((event) => ({ ...readableEvent(event), changes: eventChanges(event) })),
    };
  }),

  exportTrail: defineRequest({ filter, path: pathField, overwrite: z.boolean() }, ({ project }, input) =>
    exportTrail(project, readTrail(project, input.filter, readableSummary), input),
  ),

  verify: defineRequest({ replay: z.boolean(), fingerprint: textField.optional() }, (session, options) =>
    session.runJob('verify', 'Verification', async (work) => {
      const report = await verifyProject(session.project.path, { ...options, voice: APP_VOICE }, work);
      guard(session.project);
      return { ...report, verdict: verdictOf(report), replays: replaysTable(report.replays) };
    }),
  ),

  addUser: defineRequest({ name: textField, password: textField }, ({ project }, { name, password }) =>
    addUser(project, name, password),
  ),

  sign: defineRequest(
    { signed, name: textField, meaning: z.enum(MEANINGS), password: textField },
    ({ project }, { signed: what, name, meaning, password }) => {
      // The file may have been changed since it was opened.
      guard(project);
      sign(project, what, name, meaning, password);
    },
  ),

  readSignatures: defineRequest({ signed }, ({ project }, input) => signaturesOn(project, input.signed)),
};
