import { exportTrail } from '../../../actions/export/trail.ts';
import { trailTable } from '../../../report/tables/record.ts';
import { openForReading, openProject, using } from '../../../store/open.ts';
import { readTrail } from '../../../store/trail.ts';
import { parseOptions, required, SWITCH, TEXT, wholeNumber } from '../options.ts';
import { print, printable, printFault, printJson, textTable } from '../terminal.ts';

export function main(args: string[]): Promise<number> {
  const { values: flags } = parseOptions(args, {
    project: TEXT,
    run: TEXT,
    search: TEXT,
    out: TEXT,
    overwrite: SWITCH,
    json: SWITCH,
  });
  const path = required(flags.project, 'project');
  const filter = { runId: wholeNumber(flags.run, 'run', 1), text: flags.search };
  return using(flags.out ? openProject(path) : openForReading(path), async (project) => {
    const events = readTrail(project, filter);
    if (flags.out) await exportTrail(project, events, { path: flags.out, overwrite: flags.overwrite, filter });
    if (flags.json) printJson({ events, fault: project.fault });
    else print(flags.out ? `Wrote ${printable(flags.out)}` : textTable(trailTable(events)));
    printFault(project);
    return 0;
  });
}
