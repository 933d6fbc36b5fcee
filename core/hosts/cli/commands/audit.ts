import { fileOf, writeExport } from '../../../actions/export/write.ts';
import { trailCsv, trailTable } from '../../../report/tables/record.ts';
import { inCurrentFormat, openProject, openUnchanged, using } from '../../../store/open.ts';
import { readTrail } from '../../../store/trail.ts';
import { parseOptions, required, SWITCH, TEXT, wholeNumber } from '../options.ts';
import { print, printable, printJson, textTable } from '../terminal.ts';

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
  return using(flags.out ? openProject(path) : inCurrentFormat(openUnchanged(path)), async (project) => {
    const events = readTrail(project, filter);
    if (flags.out)
      await writeExport(project, [fileOf(flags.out, trailCsv(events))], {
        what: 'the audit trail',
        options: filter,
        overwrite: flags.overwrite,
      });
    if (flags.json) printJson({ events });
    else print(flags.out ? `Wrote ${printable(flags.out)}` : textTable(trailTable(events)));
    return 0;
  });
}
