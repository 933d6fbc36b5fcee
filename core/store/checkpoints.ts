import { decode, encode } from '../codec.ts';
import { jsonHash } from '../hash.ts';
import type { Checkpoints } from '../jobs/work.ts';
import type { RunSpecification } from './attempts.ts';
import { getBlob, putBlob } from './blobs.ts';
import type { Project } from './project.ts';

/** A part is reused only while no run with it has been saved since, so that running again really computes again. */
const LATEST_UNFINISHED = `
  SELECT sha256 FROM checkpoints WHERE job_key = ? AND NOT EXISTS (
    SELECT 1 FROM attempt_ends JOIN attempts ON attempts.id = attempt_ends.attempt_id
    WHERE outcome = 'saved' AND attempts.id >= checkpoints.attempt_id AND specification = ?
  ) ORDER BY id DESC LIMIT 1`;

/** Keeps the finished parts of an attempt, and offers those of earlier attempts at the very same computation. */
export function checkpointsFor(project: Project, attemptId: number, specification: RunSpecification): Checkpoints {
  const { kind, inputs, plan, request, parentId, software } = specification;
  const keyOf = (part: string): string => jsonHash([kind, inputs, plan, request, parentId, software, part]);
  return {
    load(part) {
      const row = project.get<{ sha256: string }>(LATEST_UNFINISHED, keyOf(part), JSON.stringify(specification));
      return row && decode(getBlob(project, row.sha256));
    },
    save(part, output) {
      project.transact(() => {
        project.insert('checkpoints', {
          attempt_id: attemptId,
          job_key: keyOf(part),
          sha256: putBlob(project, encode(output)),
        });
        project.record({ action: 'run.checkpoint', summary: `Attempt ${attemptId} finished ${part}` });
      });
    },
  };
}
