import { PAPER_CREDIT } from '../../analysis/models/credit.ts';
import type { SimulationResult } from '../../analysis/simulation/result.ts';
import { settingsFor } from '../../data/data-set.ts';
import { findColumn } from '../../data/mapping.ts';
import { readTable } from '../../data/readers/read-table.ts';
import { ifSettled } from '../../errors.ts';
import { Pseudonyms } from '../../report/confidentiality/pseudonyms.ts';
import { paragraph, type Section } from '../../report/document.ts';
import type { AppendixOptions } from '../../report/export-options.ts';
import { aboutSimulation, analysisSections } from '../../report/sections/analysis.ts';
import type { RunRecord } from '../../report/sections/record.ts';
import { simulationSections } from '../../report/simulation/sections.ts';
import { listDrafts, loadSources } from '../../store/drafts.ts';
import type { Project } from '../../store/project.ts';
import { readRun } from '../../store/runs.ts';
import { listSignatures } from '../../store/signatures.ts';
import { readTrail, type TrailEvent } from '../../store/trail.ts';
import type { DataCache } from './data-cache.ts';
import { readAnalysis, readView } from './views.ts';

const MOST_PRINTED_EVENTS = 200;
const CREDIT: Section = { id: 'model', title: 'Method', blocks: [paragraph(PAPER_CREDIT)] };

/** Exports at the trail's end are left off. Each export adds one, and would otherwise make the next one differ. */
export function readRecord(project: Project, runId: number): RunRecord {
  const all = readTrail(project);
  const last = all.findLast(({ action }) => action !== 'export.written') as TrailEvent;
  const printable = (events: TrailEvent[]): TrailEvent[] =>
    events.filter(({ id, action }) => id <= last.id && action !== 'run.checkpoint');
  const isWholeTrail = printable(all).length <= MOST_PRINTED_EVENTS;
  const events = printable(isWholeTrail ? all : readTrail(project, { runId }));
  return { run: readRun(project, runId), signatures: listSignatures(project, runId), events, isWholeTrail, last };
}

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

/** All that a run's appendix says, from the project alone. */
export function readAppendixContent(
  project: Project,
  runId: number,
  { decimals, pseudonyms }: Pick<AppendixOptions, 'decimals' | 'pseudonyms'>,
  cache?: DataCache,
): AppendixContent {
  const record = readRecord(project, runId);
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
  const title = `Long-term extrapolation${view.plan.outcome?.name ? ` of ${view.plan.outcome.name}` : ''}: statistical appendix`;
  if (!pseudonyms) return { title, sections: analysisSections(view), record };
  const names = new Pseudonyms(view.data, allIdentifiers(project));
  return { title, sections: analysisSections(names.view(view)), record: names.record(record) };
}
