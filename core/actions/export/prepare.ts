import { InputError } from '../../errors.ts';
import type { Work } from '../../jobs/work.ts';
import { checkChain, Fault } from '../../store/check-record.ts';
import type { Project } from '../../store/project.ts';
import { checkDestination, type WrittenFile } from './write.ts';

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

/** A printed fingerprint vouches for the project, so an altered one is not exported. */
export async function prepareExport(project: Project, { path, overwrite }: Destination, work: Work): Promise<void> {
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
