import { importSource, savePlan } from '../../../store/drafts.ts';
import { currentLock, lockPlan } from '../../../store/locks.ts';
import { openProject, using } from '../../../store/open.ts';
import { readPlan, readSources } from '../inputs.ts';
import { parseOptions, required, SWITCH, TEXT } from '../options.ts';
import { print, printJson } from '../terminal.ts';

export function main(args: string[]): Promise<number> {
  const { values: flags } = parseOptions(args, {
    project: TEXT,
    plan: TEXT,
    data: TEXT,
    internal: TEXT,
    external: TEXT,
    reason: TEXT,
    json: SWITCH,
  });
  const path = required(flags.project, 'project');
  const plan = flags.plan === undefined ? undefined : readPlan(flags);
  const sources = flags.data || flags.internal || flags.external ? readSources(flags) : [];
  return using(openProject(path, { create: true }), (project) => {
    project.transact(() => {
      for (const source of sources) importSource(project, source, flags.reason);
      if (plan) savePlan(project, plan, flags.reason);
      lockPlan(project, flags.reason);
    });
    const locked = currentLock(project);
    const fingerprint = project.head().hash;
    if (flags.json) printJson({ ...locked, fingerprint });
    else
      print(
        `The plan is locked${locked?.earlierRuns ? ', but after earlier runs, so no run under it counts as pre-specified' : ''}.\nFingerprint  ${fingerprint}`,
      );
    return 0;
  });
}
