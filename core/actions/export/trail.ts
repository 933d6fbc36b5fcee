import { trailCsv } from '../../report/tables/record.ts';
import { guard } from '../../store/check-record.ts';
import type { Project } from '../../store/project.ts';
import type { TrailEvent, TrailFilter } from '../../store/trail.ts';
import { fileOf, writeExport, writeWhole, type WrittenFile } from './write.ts';

/** Nothing can be recorded in a project that fails verification. Its trail is still written out, with the fault stated. */
export function exportTrail(
  project: Project,
  events: readonly TrailEvent[],
  { path, overwrite, filter }: { path: string; overwrite?: boolean; filter: TrailFilter },
): Promise<WrittenFile[]> {
  guard(project);
  const files = [fileOf(path, trailCsv(events, project.fault))];
  if (project.fault !== undefined) return writeWhole(files, overwrite);
  return writeExport(project, files, { what: 'the audit trail', options: filter, overwrite });
}
