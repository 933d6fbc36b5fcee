import { readiedDraft } from '../../core/actions/dossier/ready.ts';
import { runDossier } from '../../core/actions/dossier/run.ts';
import { readAppendixContent } from '../../core/actions/read/appendix.ts';
import { DataCache } from '../../core/actions/read/data-cache.ts';
import { resolvePlan } from '../../core/analysis/plan.ts';
import { buildAppendix } from '../../core/report/appendix.ts';
import { appendixOptionsSchema } from '../../core/report/export-options.ts';
import { readDossier } from '../../core/store/dossiers.ts';
import { readDraft, savePlan } from '../../core/store/drafts.ts';
import { sharedWork } from './analyse.ts';

export const dossierOf = async (project, reason = '', work = sharedWork) =>
  (await runDossier(project, readiedDraft(project, reason, new DataCache()), reason, work)).dossierId;

export function editPlan(project, changes) {
  savePlan(project, resolvePlan({ ...readDraft(project).plan, ...changes }));
}

export const subjectOf = (project, dossierId) => ({ runId: readDossier(project, dossierId).baseRunId, dossierId });

/** What every writer is given. */
export function appendixOf(project, subject, given = {}) {
  const options = appendixOptionsSchema.parse(given);
  const appendixContent = readAppendixContent(project, subject, options);
  return buildAppendix(appendixContent, options);
}

export function tableOf({ sections }, id) {
  return sections.flatMap(({ blocks }) => blocks).find((block) => block.table?.id === id)?.table;
}

export const textOf = ({ sections }, id) =>
  sections
    .filter((section) => id === undefined || section.id === id)
    .flatMap(({ blocks }) => blocks.map(({ text }) => text))
    .join(' ');
