import { PAPER_CREDIT } from '../../analysis/models/credit.ts';
import type { SimulationResult } from '../../analysis/simulation/result.ts';
import { settingsFor } from '../../data/data-set.ts';
import { findColumn } from '../../data/mapping.ts';
import { readTable } from '../../data/readers/read-table.ts';
import { ifSettled, InputError } from '../../errors.ts';
import { Pseudonyms } from '../../report/confidentiality/pseudonyms.ts';
import { paragraph, type Section } from '../../report/document.ts';
import { dossierTitle } from '../../report/dossier/question.ts';
import { dossierSections, responseSections } from '../../report/dossier/sections.ts';
import type { AppendixOptions } from '../../report/export-options.ts';
import { aboutSimulation, analysisSections } from '../../report/sections/analysis.ts';
import type { RunRecord } from '../../report/sections/record.ts';
import { simulationSections } from '../../report/simulation/sections.ts';
import { listDrafts, loadSources } from '../../store/drafts.ts';
import type { Project } from '../../store/project.ts';
import { quoted, quotedList } from '../../wording.ts';
import type { DataCache } from './data-cache.ts';
import { readRecord, type Subject } from './record.ts';
import { readAnalysis, readDossierView, readView } from './views.ts';

const CREDIT: Section = { id: 'model', title: 'Method', blocks: [paragraph(PAPER_CREDIT)] };

/** Every identifier in every file that the project has held, since a reason or an error in the trail may name any. */
function allIdentifiers(project: Project): Set<string> {
  const identifiers = new Set<string>();
  const seen = new Set<string>();
  for (const { inputs, plan } of listDrafts(project)) {
    for (const step of plan.prepare ?? []) if ('subject' in step) identifiers.add(String(step.subject));
    for (const input of inputs) {
      const settings = settingsFor(input.role, plan);
      const key = JSON.stringify([
        input.sha256,
        settings.table,
        settings.headerRow,
        settings.encoding,
        settings.separator,
        settings.columns?.subject,
      ]);
      if (seen.size === seen.add(key).size) continue;
      const [{ name, bytes }] = loadSources(project, [input]);
      ifSettled(() => {
        const table = readTable(name, bytes, settings);
        const column = findColumn(table, 'subject', settings) ?? -1;
        for (const row of table.rows) if ((row[column] ?? null) !== null) identifiers.add(String(row[column]));
      });
    }
  }
  return identifiers;
}

export interface AppendixContent {
  title: string;
  sections: Section[];
  record: RunRecord;
}

function dossierContent(
  project: Project,
  { dossierId, response }: Subject & { dossierId: number },
  record: RunRecord,
  { decimals, pseudonyms }: Pick<AppendixOptions, 'decimals' | 'pseudonyms'>,
  cache?: DataCache,
): AppendixContent {
  const stored = readDossierView(project, dossierId, cache);
  const names = pseudonyms ? new Pseudonyms(stored.base.data, allIdentifiers(project)) : undefined;
  const named = names?.dossier(stored) ?? stored;
  const view = { ...named, base: { ...named.base, decimals: decimals ?? named.base.decimals } };
  const shown = names?.record(record) ?? record;
  const title = dossierTitle(view.dossier.plan);
  if (response === undefined) return { title, sections: dossierSections(view), record: shown };
  const part = stored.dossier.parts.findIndex(({ name }) => name.toLowerCase() === response.toLowerCase());
  if (part < 0)
    throw new InputError(
      `This version has no scenario or check ${quoted(response)}. Choose from ${quotedList(
        stored.dossier.parts.map(({ name }) => name),
        30,
      )}.`,
    );
  // A response is short, so the trail is left to the dossier that it names.
  return {
    title: `${title}: response`,
    sections: responseSections(view, view.dossier.parts[part]),
    record: { ...shown, events: [] },
  };
}

/** All that the appendix of a run or of a dossier says, from the project alone. */
export function readAppendixContent(
  project: Project,
  of: number | Subject,
  { decimals, pseudonyms }: Pick<AppendixOptions, 'decimals' | 'pseudonyms'>,
  cache?: DataCache,
): AppendixContent {
  const subject = typeof of === 'number' ? { runId: of } : of;
  const { runId, dossierId } = subject;
  const record = readRecord(project, subject);
  if (dossierId !== undefined)
    return dossierContent(project, { ...subject, dossierId }, record, { decimals, pseudonyms }, cache);
  if (record.run.kind === 'simulation') {
    const sections = simulationSections(readView<SimulationResult>(project, runId).result).map(aboutSimulation);
    // The study names no patient, but the trail may.
    const shown = pseudonyms
      ? new Pseudonyms({ internal: [], external: [] }, allIdentifiers(project)).record(record)
      : record;
    return {
      title: 'Operating characteristics of BASE: simulation appendix',
      sections: [CREDIT, ...sections],
      record: shown,
    };
  }
  const stored = readAnalysis(project, runId, cache);
  const view = { ...stored, decimals: decimals ?? stored.decimals };
  const title = `${dossierTitle(view.plan)}: statistical appendix`;
  if (!pseudonyms) return { title, sections: analysisSections(view), record };
  const names = new Pseudonyms(view.data, allIdentifiers(project));
  return { title, sections: analysisSections(names.view(view)), record: names.record(record) };
}
