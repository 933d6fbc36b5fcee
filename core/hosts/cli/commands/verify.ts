import { verdictOf, verifyProject } from '../../../actions/verify/verify.ts';
import { replaysTable } from '../../../report/tables/record.ts';
import { parseOptions, required, SWITCH, TEXT } from '../options.ts';
import { print, printJson, textTable, wrapped } from '../terminal.ts';
import { withWork } from '../with-work.ts';

export async function main(args: string[]): Promise<number> {
  const { values: flags } = parseOptions(args, {
    project: TEXT,
    fingerprint: TEXT,
    replay: SWITCH,
    workers: TEXT,
    json: SWITCH,
  });
  const path = required(flags.project, 'project');
  const report = await withWork(flags.workers, (work) => verifyProject(path, flags, work), {
    warmUp: flags.replay === true,
  });
  const { ok, fingerprint, notes, replays } = report;
  if (flags.json) printJson(report);
  else {
    print(
      wrapped((ok ? '' : 'FAULT: ') + verdictOf(report)),
      ...(replays.length > 0 ? [textTable(replaysTable(replays))] : []),
      ...notes.map((note) => wrapped(note)),
      ...(ok && fingerprint ? [`Fingerprint  ${fingerprint}`] : []),
    );
  }
  return ok ? 0 : 1;
}
