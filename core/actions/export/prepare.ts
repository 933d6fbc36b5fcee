import type { Work } from '../../jobs/work.ts';
import { checkChain, faultIn } from '../../store/check-record.ts';
import type { Project } from '../../store/project.ts';
import type { Subject } from '../read/record.ts';
import { checkDestination, type WrittenFile } from './write.ts';

export interface Destination extends Subject {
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
export async function prepareExport(
  project: Project,
  { path, overwrite }: Pick<Destination, 'path' | 'overwrite'>,
  work: Work,
): Promise<void> {
  checkDestination(path, overwrite);
  project.requireSound();
  try {
    await checkChain(project, (fraction) => work.part(0, 0.2, 'Checking the record').pause(fraction));
  } catch (error) {
    project.fault = faultIn(error);
    project.requireSound();
    throw error;
  }
  await work.part(0.2, 1, 'Writing').pause(0);
}
