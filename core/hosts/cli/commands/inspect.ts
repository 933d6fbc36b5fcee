import { accountOf } from '../../../data/account.ts';
import { buildDataSet } from '../../../data/data-set.ts';
import { readSourceFile } from '../../../data/read-file.ts';
import { accountText, exclusionTable, readingTable, studiesTable } from '../../../report/tables/data.ts';
import { readPlan, readSources } from '../inputs.ts';
import { parseOptions, SWITCH, TEXT, usageError } from '../options.ts';
import { print, printJson, printWarnings, textTable } from '../terminal.ts';

const OPTIONS = { internal: TEXT, external: TEXT, parameter: TEXT, plan: TEXT, json: SWITCH };

export function main(args: string[]): number {
  const {
    values: flags,
    positionals: [file],
  } = parseOptions(args, OPTIONS, 1);
  if (!file && !flags.internal && !flags.external) throw usageError('Name the file to inspect.');
  const lone = (['internal', 'external'] as const).filter((study) => flags[study]);
  const sources =
    !file && lone.length === 1
      ? [readSourceFile(lone[0], flags[lone[0]] as string)]
      : readSources({ ...flags, data: file });
  const account = accountOf(buildDataSet(sources, readPlan(flags), { studyIsOptional: true }));
  if (flags.json) printJson(account);
  else {
    const hasBoth = account.studies.internal.subjects > 0 && account.studies.external.subjects > 0;
    print(
      accountText(account),
      textTable(readingTable(account)),
      ...(hasBoth ? [textTable(studiesTable(account))] : []),
      account.excluded.length > 0 ? textTable(exclusionTable(account)) : 'No row is left out.',
    );
  }
  printWarnings(account.warnings);
  return 0;
}
