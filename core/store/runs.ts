import type { Plan } from '../analysis/plan.ts';
import type { RunOutput } from '../analysis/result.ts';
import type { SourceFile } from '../data/table.ts';
import { RANDOM_GENERATOR } from '../math/random.ts';
import { currentSoftware } from '../software.ts';
import { packColumns, putBlob } from './blobs.ts';
import type { Project } from './project.ts';
import { stampNow } from './stamp.ts';

export interface FinishedRun {
  sources: readonly SourceFile[];
  plan: Plan;
  output: RunOutput;
  milliseconds: number;
}

/** Saves a run in one transaction, and returns its id. */
export function saveRun(project: Project, { sources, plan, output, milliseconds }: FinishedRun): number {
  const { result, draws, logEvidence } = output;
  const arrays: Record<string, Record<string, Float64Array>> = { ...draws };
  if (logEvidence)
    arrays.logEvidence = {
      joint: Float64Array.from(logEvidence.joint),
      external: Float64Array.from(logEvidence.external),
    };
  const { user, at, timeZone } = stampNow();
  return project.transact(() => {
    const id = project.insert('runs', {
      kind: 'analysis',
      saved_at: at,
      time_zone: timeZone,
      user,
      milliseconds: Math.round(milliseconds),
      result_hash: result.resultHash,
      software: JSON.stringify(currentSoftware()),
      seeds: JSON.stringify({ seed: plan.seed, generator: RANDOM_GENERATOR }),
      plan: JSON.stringify(plan),
      result_sha256: putBlob(project, Buffer.from(JSON.stringify(result))),
    });
    for (const { role, name, bytes } of sources)
      project.insert('run_inputs', { run_id: id, role, name, sha256: putBlob(project, bytes) });
    for (const [name, columns] of Object.entries(arrays)) {
      project.insert('run_arrays', {
        run_id: id,
        name,
        columns: JSON.stringify(Object.keys(columns)),
        sha256: putBlob(project, packColumns(columns)),
      });
    }
    return id;
  });
}
