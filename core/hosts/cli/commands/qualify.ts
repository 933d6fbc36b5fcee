import { qualify } from '../../../qualify/qualify.ts';
import { stampNow } from '../../../store/stamp.ts';
import { parseOptions, SWITCH, TEXT } from '../options.ts';
import { print, printable, printJson, wrapped } from '../terminal.ts';
import { withWork } from '../with-work.ts';

export async function main(args: string[]): Promise<number> {
  const { values: flags } = parseOptions(args, { out: TEXT, overwrite: SWITCH, workers: TEXT, json: SWITCH });
  const path = flags.out ?? `base-hta-qualification-${stampNow().at.slice(0, 19).replaceAll(':', '')}.pdf`;
  const outcome = await withWork(flags.workers, (work) => qualify(path, flags.overwrite, work));
  if (flags.json) printJson(outcome);
  else {
    const failures = outcome.groups.flatMap(({ title, findings }) =>
      findings.flatMap(({ what, expected, observed, passed }) =>
        passed ? [] : [wrapped(`${title}. ${what}: expected ${expected}, observed ${observed}.`, '  ')],
      ),
    );
    print(...failures, `${outcome.verdict}\nThe report is ${printable(path)}`);
  }
  return outcome.ok ? 0 : 1;
}
