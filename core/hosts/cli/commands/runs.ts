import { readableTime, runsTable } from '../../../report/tables/record.ts';
import { unsavedAttempts } from '../../../store/attempts.ts';
import { inCurrentFormat, openUnchanged, using } from '../../../store/open.ts';
import { listRuns } from '../../../store/runs.ts';
import { parseOptions, required, SWITCH, TEXT } from '../options.ts';
import { print, printable, printJson, textTable } from '../terminal.ts';

export function main(args: string[]): Promise<number> {
  const { values: flags } = parseOptions(args, { project: TEXT, json: SWITCH });
  return using(inCurrentFormat(openUnchanged(required(flags.project, 'project'))), (project) => {
    const saved = listRuns(project);
    const unsaved = unsavedAttempts(project).map(({ specification, ...attempt }) => ({
      ...attempt,
      label: specification.label,
    }));
    if (flags.json) printJson({ runs: saved, attempts: unsaved });
    else
      print(
        textTable(runsTable(saved)),
        ...unsaved.map(({ id, at, label, outcome }) =>
          printable(`Attempt ${id} (${label}, ${readableTime(at)}): ${outcome}`),
        ),
      );
    return 0;
  });
}
