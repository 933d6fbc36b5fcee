import { setImmediate } from 'node:timers/promises';
import type { AnalysisWork } from '../analysis/fit.ts';
import { InputError, quoted, quotedList } from '../errors.ts';
import { buildAppendix, isDraft, legible, type Appendix } from '../report/appendix.ts';
import { BYTE_ORDER_MARK, delimitedLine } from '../report/csv.ts';
import { drawTable } from '../report/draws/draw-table.ts';
import { codaChain, codaIndex, drawsCsv } from '../report/draws/text-formats.ts';
import type { AppendixFormat, AppendixOptions, DrawFormat, DrawOptions } from '../report/export-options.ts';
import { withPlainNumbers } from '../report/table.ts';
import { checkChain, Fault } from '../store/check-record.ts';
import type { Project } from '../store/project.ts';
import { readAppendixContent, readRecord } from './read-appendix.ts';
import { readAnalysisRun } from './read-views.ts';
import { checkDestination, fileOf, streamOf, writeExport, type WrittenFile } from './write-export.ts';

export interface Destination {
  runId: number;
  path: string;
  overwrite?: boolean;
}

export interface Exported {
  files: WrittenFile[];
  /** The fingerprint that the export bears. */
  fingerprint: string;
  notes: string[];
}

/** Each writer's library is large, and so is loaded only when it is needed. */
export const WRITERS: Record<AppendixFormat, (appendix: Appendix) => Promise<Uint8Array>> = {
  pdf: async (appendix) => (await import('../report/writers/pdf.ts')).writePdf(appendix),
  docx: async (appendix) => (await import('../report/writers/word.ts')).writeWord(appendix),
  xlsx: async (appendix) => (await import('../report/writers/excel.ts')).writeExcel(appendix),
};

/** A printed fingerprint vouches for the project, so an altered one is not exported. */
async function prepare(project: Project, { path, overwrite }: Destination, work: AnalysisWork): Promise<void> {
  checkDestination(path, overwrite);
  try {
    await checkChain(project, (fraction) => work.part(0, 0.2, 'Checking the record').pause(fraction));
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    throw new InputError(
      `${project.path} fails verification, so nothing was exported. ${error.message} Restore the project from a copy.`,
    );
  }
  await work.part(0.2, 1, 'Writing').pause(0);
}

function tableCsv({ sections }: Appendix, id: string): string {
  const tables = sections.flatMap(({ blocks }) =>
    blocks.flatMap((block) => (block.kind === 'table' && block.standsFor !== 'figure' ? [block.table] : [])),
  );
  const table = tables.find((candidate) => candidate.id.toLowerCase() === id.toLowerCase());
  if (!table)
    throw new InputError(
      `This run has no table ${quoted(id)}. Choose from ${quotedList(
        tables.map((one) => one.id),
        40,
      )}.`,
    );
  const { columns, rows } = withPlainNumbers(table);
  return BYTE_ORDER_MARK + [columns.map(({ label }) => label), ...rows].map((row) => delimitedLine(row)).join('');
}

/** `format` is that of the whole appendix, or names one of its tables, which is written as CSV. */
export async function exportAppendix(
  project: Project,
  destination: Destination,
  format: AppendixFormat | { table: string },
  options: AppendixOptions,
  work: AnalysisWork,
): Promise<Exported> {
  await prepare(project, destination, work);
  const { title, sections, record } = readAppendixContent(project, destination.runId, options);
  const appendix = buildAppendix(title, sections, record, options);
  const content = typeof format === 'string' ? await WRITERS[format](appendix) : tableCsv(appendix, format.table);
  await work.part(0.2, 1, 'Writing').pause(1);
  const what = `${typeof format === 'string' ? `the ${options.redact ? 'redacted ' : ''}appendix` : `the table ${format.table}`} of run ${destination.runId}`;
  const files = await writeExport(project, [fileOf(destination.path, content)], { ...destination, what, options });
  return {
    files,
    fingerprint: record.last.hash,
    notes: isDraft(record) ? ['The run is not signed, so this is marked as a draft.'] : [],
  };
}

export async function exportDraws(
  project: Project,
  destination: Destination,
  format: DrawFormat,
  options: DrawOptions,
  work: AnalysisWork,
): Promise<Exported> {
  const { runId, path } = destination;
  await prepare(project, destination, work);
  const [table, record] = [drawTable(readAnalysisRun(project, runId), options), readRecord(project, runId)];
  const notes = legible([
    `Run ${runId}${isDraft(record) ? ' (DRAFT: not signed)' : ''}. Fingerprint ${record.last.hash}`,
    ...table.notes,
  ]);
  const writing = work.part(0.2, 1, 'Writing');
  /** `pieces` is about how many there will be. */
  async function* paced<Piece>(content: Iterable<Piece>, pieces: number): AsyncGenerator<Piece> {
    let done = 0;
    for (const piece of content) {
      await (++done % 16 === 0 ? writing.pause(Math.min(1, done / pieces)) : setImmediate());
      yield piece;
    }
  }
  const beside = (suffix: string): string => `${path.replace(/\.[^./\\]*$/, '')}-${suffix}.txt`;
  const about = fileOf(beside('about'), notes.map((note) => `${note}\r\n`).join(''));
  const filesOf = {
    csv: () => [streamOf(path, paced(drawsCsv(table), table.count)), about],
    coda: () => [
      streamOf(path, paced(codaChain(table), table.names.length)),
      fileOf(beside('index'), codaIndex(table)),
      about,
    ],
    async xlsx() {
      const { drawsWorkbook } = await import('../report/draws/workbook.ts');
      return [streamOf(path, paced(await drawsWorkbook(table, notes, new Date(record.last.at)), table.count))];
    },
  };
  const what = `${table.count} draws of run ${runId}`;
  const files = await writeExport(project, await filesOf[format](), { ...destination, what, options });
  return { files, fingerprint: record.last.hash, notes: table.cautions };
}
