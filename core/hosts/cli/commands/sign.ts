import { signaturesTable } from '../../../report/tables/record.ts';
import { MEANINGS } from '../../../store/meanings.ts';
import { openProject, using } from '../../../store/open.ts';
import { describeSigned, sign, signaturesOn } from '../../../store/signatures.ts';
import { oneOf, parseOptions, required, SWITCH, TEXT } from '../options.ts';
import { askPassword } from '../password.ts';
import { chosenSubject } from '../subject.ts';
import { print, printJson, textTable } from '../terminal.ts';

export function main(args: string[]): Promise<number> {
  const { values: flags } = parseOptions(args, {
    project: TEXT,
    run: TEXT,
    dossier: TEXT,
    name: TEXT,
    meaning: TEXT,
    json: SWITCH,
  });
  const name = required(flags.name, 'name');
  const meaning = oneOf(required(flags.meaning, 'meaning'), 'meaning', MEANINGS);
  return using(openProject(required(flags.project, 'project')), async (project) => {
    project.requireSound();
    const { runId, dossierId } = chosenSubject(project, flags);
    const signed = dossierId === undefined ? { runId } : { dossierId };
    const what = describeSigned(signed);
    sign(project, signed, name, meaning, await askPassword(`Password, to sign ${what} as ${meaning}: `));
    const signatures = signaturesOn(project, signed);
    const fingerprint = project.head().hash;
    if (flags.json) printJson({ runId, dossierId, signatures, fingerprint });
    else
      print(
        textTable({ ...signaturesTable(signatures), title: `Signatures on ${what}` }),
        `Fingerprint  ${fingerprint}`,
      );
    return 0;
  });
}
