import { signaturesTable } from '../../../report/tables/record.ts';
import { MEANINGS } from '../../../store/meanings.ts';
import { openProject, using } from '../../../store/open.ts';
import { latestMainRun } from '../../../store/runs.ts';
import { listSignatures, signRun } from '../../../store/signatures.ts';
import { oneOf, parseOptions, required, SWITCH, TEXT, wholeNumber } from '../options.ts';
import { askPassword } from '../password.ts';
import { print, printJson, textTable } from '../terminal.ts';

export function main(args: string[]): Promise<number> {
  const { values: flags } = parseOptions(args, { project: TEXT, run: TEXT, name: TEXT, meaning: TEXT, json: SWITCH });
  const name = required(flags.name, 'name');
  const meaning = oneOf(required(flags.meaning, 'meaning'), 'meaning', MEANINGS);
  return using(openProject(required(flags.project, 'project')), async (project) => {
    const runId = wholeNumber(flags.run, 'run', 1) ?? latestMainRun(project);
    signRun(project, runId, name, meaning, await askPassword(`Password, to sign run ${runId} as ${meaning}: `));
    const signatures = listSignatures(project, runId);
    const fingerprint = project.head().hash;
    if (flags.json) printJson({ runId, signatures, fingerprint });
    else
      print(
        textTable({ ...signaturesTable(signatures), title: `Signatures on run ${runId}` }),
        `Fingerprint  ${fingerprint}`,
      );
    return 0;
  });
}
