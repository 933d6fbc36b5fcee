import { randomUUID } from 'node:crypto';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { strFromU8, unzipSync } from 'fflate';
import { exportAppendix } from '../actions/export/appendix.ts';
import { exportDraws } from '../actions/export/draws.ts';
import { runFiles } from '../actions/run/files.ts';
import { verifyProject } from '../actions/verify/verify.ts';
import { readTable } from '../data/readers/read-table.ts';
import type { Work } from '../jobs/work.ts';
import { quantiles } from '../math/summary.ts';
import { appendixOptionsSchema, drawOptionsOf, type AppendixFormat } from '../report/export-options.ts';
import { openProject, using } from '../store/open.ts';
import type { Project } from '../store/project.ts';
import { signRun } from '../store/signatures.ts';
import { addUser } from '../store/users.ts';
import { same, within, type Finding } from './finding.ts';
import type { KnownCase } from './known-answers.ts';

const SIGNER = 'Qualification';
const YEAR = 3;

interface Stored {
  mean: number;
  median: number;
  draws: number;
}

async function exportFindings(project: Project, folder: string, stored: Stored, work: Work): Promise<Finding[]> {
  const options = appendixOptionsSchema.parse({ sections: ['trend', 'record'], decimals: 6 });
  const appendix = async (format: AppendixFormat): Promise<Buffer> => {
    const path = join(folder, `appendix.${format}`);
    await exportAppendix(project, { runId: 1, path }, format, options, work);
    return readFileSync(path);
  };
  const sheet = readTable('appendix.xlsx', await appendix('xlsx'), { table: 'Trend', headerRow: 3 });
  const word = strFromU8(unzipSync(await appendix('docx'))['word/document.xml']);
  const pdf = (await appendix('pdf')).toString('latin1');
  const path = join(folder, 'draws.csv');
  await exportDraws(
    project,
    { runId: 1, path },
    'csv',
    drawOptionsOf({ horizonYears: YEAR, draws: stored.draws }),
    work,
  );
  const exported = readTable('draws.csv', readFileSync(path)).rows.flatMap((row) =>
    row.length > 1 ? [Number(row.at(-1))] : [],
  );
  const shown = stored.mean.toFixed(6);
  return [
    within(
      `Excel: the Averaged mean in year ${YEAR}`,
      stored.mean,
      Number(sheet.rows[YEAR][sheet.columns.indexOf('Averaged')]),
      0,
    ),
    same('Word: the same mean', shown, word.includes(shown) ? shown : 'absent'),
    same(
      'PDF: whole, with its fonts',
      'yes',
      pdf.startsWith('%PDF') && pdf.includes('/FontFile2') && /%%EOF\s*$/.test(pdf) ? 'yes' : 'no',
    ),
    within(`Draws: their median in year ${YEAR}`, stored.median, quantiles(exported, [0.5])[0], 1e-9),
  ];
}

/** Saves, signs, verifies, replays and exports a run in a temporary project, and then alters it to see that this is caught. */
export async function roundTripFindings({ source, plan }: KnownCase, work: Work): Promise<Finding[]> {
  const folder = mkdtempSync(join(tmpdir(), 'base-hta-qualify-'));
  const path = join(folder, 'qualification.base');
  try {
    const { result } = await runFiles(path, [source], plan, '', work.part(0, 0.3));
    const stored = { ...result.analyses.averaged.trend[YEAR], draws: plan.draws };
    const exported = await using(openProject(path), (project) => {
      const password = randomUUID();
      addUser(project, SIGNER, password);
      signRun(project, 1, SIGNER, 'author', password);
      return exportFindings(project, folder, stored, work.unreported());
    });
    const intact = await verifyProject(path, { replay: true }, work.part(0.6, 1));
    await using(openProject(path), ({ db }) =>
      db.exec('DROP TRIGGER runs_no_update; UPDATE runs SET milliseconds = milliseconds + 1'),
    );
    const altered = await verifyProject(path, {}, work.unreported());
    return [
      same('Verifying the saved project', 'no fault', intact.fault ?? 'no fault'),
      within('Valid signatures', 1, intact.signatures, 0),
      same('Replaying its run', 'identical', intact.replays[0]?.outcome ?? 'not replayed'),
      ...exported,
      same('Verifying it after an edit', 'a fault', altered.ok ? 'no fault' : 'a fault'),
    ];
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
