import { runName } from '../../../report/tables/record.ts';
import { openProject, using } from '../../../store/open.ts';
import { nameRun, readRun } from '../../../store/runs.ts';
import { parseOptions, required, SWITCH, TEXT, wholeNumber } from '../options.ts';
import { print, printable, printJson } from '../terminal.ts';

export function main(args: string[]): Promise<number> {
  const { values: flags } = parseOptions(args, { project: TEXT, run: TEXT, name: TEXT, json: SWITCH });
  const runId = wholeNumber(required(flags.run, 'run'), 'run', 1) as number;
  // An empty name takes the last one away.
  const name = flags.name ?? required(flags.name, 'name');
  return using(openProject(required(flags.project, 'project')), (project) => {
    nameRun(project, runId, name);
    const run = readRun(project, runId);
    if (flags.json) printJson({ runId, name: run.name });
    else print(printable(runName(run)));
    return 0;
  });
}
