import type { Subject } from '../../actions/read/record.ts';
import { latestDossier, readDossier, runIdsOf } from '../../store/dossiers.ts';
import type { Project } from '../../store/project.ts';
import { latestMainRun } from '../../store/runs.ts';
import { usageError, wholeNumber } from './options.ts';

/**
 * What --run or --dossier names. With neither, it is the latest version of the dossier, unless there is none or an
 * analysis or a simulation has been run by itself since.
 */
export function chosenSubject(project: Project, flags: { run?: string; dossier?: string }): Subject {
  const runId = wholeNumber(flags.run, 'run', 1);
  const dossierId = wholeNumber(flags.dossier, 'dossier', 1);
  if (runId !== undefined && dossierId !== undefined) throw usageError('Give --run or --dossier, not both.');
  if (runId !== undefined) return { runId };
  const dossier = dossierId === undefined ? latestDossier(project) : readDossier(project, dossierId);
  if (dossier && (dossierId !== undefined || latestMainRun(project) <= Math.max(...runIdsOf(dossier))))
    return { runId: dossier.baseRunId, dossierId: dossier.id };
  return { runId: latestMainRun(project) };
}
