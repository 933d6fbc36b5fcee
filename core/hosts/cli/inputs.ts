import { parsePlanText, resolvePlan, type Plan } from '../../analysis/plan.ts';
import { readFileBytes, readSourceFile } from '../../data/read-file.ts';
import { decodeText } from '../../data/readers/decode.ts';
import type { SourceFile, SourceRole } from '../../data/table.ts';
import { STUDY_NAMES } from '../../model/study.ts';
import { usageError } from './options.ts';

export function readPlan({ plan: path, parameter }: { plan?: string; parameter?: string }): Plan {
  const plan = path === undefined ? resolvePlan({}) : parsePlanText(decodeText(path, readFileBytes(path)).text, path);
  return parameter === undefined ? plan : resolvePlan({ ...plan, data: { ...plan.data, parameter } });
}

export function readSources({
  data,
  internal,
  external,
}: {
  data?: string;
  internal?: string;
  external?: string;
}): SourceFile[] {
  if (data && !internal && !external) return [readSourceFile('data', data)];
  if (!data && internal && external)
    return [readSourceFile('internal', internal), readSourceFile('external', external)];
  throw usageError('Give either --data FILE, or both --internal FILE and --external FILE.');
}

/** Whichever files are given, for a project that may hold the others. */
export function readGivenSources(flags: Partial<Record<SourceRole, string>>): SourceFile[] {
  if (flags.data) return readSources(flags);
  return STUDY_NAMES.flatMap((role) => (flags[role] ? [readSourceFile(role, flags[role])] : []));
}
