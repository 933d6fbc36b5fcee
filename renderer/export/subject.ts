import type { Subject } from '../../core/actions/read/record.ts';

/** What is exported, for the name of its file. */
export function subjectName({ runId, dossierId, response }: Subject): string {
  if (dossierId === undefined) return `run ${runId}`;
  return `version ${dossierId}${response ? ` ${response}` : ''}`;
}
