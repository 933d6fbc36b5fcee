import { fileOf, writeWhole } from '../../../actions/export/write.ts';
import { shownProposals, type ShownProposal } from '../../../actions/read/review-plan.ts';
import { proposalsFor, withProposals } from '../../../analysis/proposals/propose.ts';
import { accountOf } from '../../../data/account.ts';
import { buildDataSet } from '../../../data/data-set.ts';
import { kindOf } from '../../../file-roles.ts';
import {
  accountText,
  eventsTable,
  evidenceTables,
  exclusionTable,
  readingTable,
  studiesTable,
} from '../../../report/tables/data.ts';
import { readGivenSources, readPlan } from '../inputs.ts';
import { FILE_OPTIONS, parseOptions, SWITCH, TEXT, usageError } from '../options.ts';
import { print, printable, printJson, printWarnings, textTable, wrapped } from '../terminal.ts';

const OPTIONS = {
  ...FILE_OPTIONS,
  parameter: TEXT,
  plan: TEXT,
  out: TEXT,
  overwrite: SWITCH,
  json: SWITCH,
};

function proposalsText(proposals: readonly ShownProposal[]): string {
  const lines = proposals.map(({ label, now, proposed, reason }) =>
    wrapped(`  ${label}: ${proposed}${now === proposed ? '' : ` (now ${now})`}. ${reason}`, '      '),
  );
  return ['A plan proposed from the data', ...lines].join('\n');
}

export async function main(args: string[]): Promise<number> {
  const {
    values: flags,
    positionals: [file],
  } = parseOptions(args, OPTIONS, 1);
  if (file && flags.data) throw usageError('Name the file once.');
  const sources = readGivenSources({ ...flags, data: file ?? flags.data });
  if (sources.every(({ role }) => kindOf(role) === 'baseline')) throw usageError('Name the file to inspect.');
  const plan = readPlan(flags);
  const data = buildDataSet(sources, plan, { studyIsOptional: true });
  const account = accountOf(data);
  const proposals = proposalsFor(data, plan);
  if (flags.out !== undefined) {
    if (proposals.length === 0) throw usageError('--out writes a plan proposed from both studies. Give both.');
    await writeWhole(
      [fileOf(flags.out, `${JSON.stringify(withProposals(plan, proposals), null, 2)}\n`)],
      flags.overwrite,
    );
  }
  if (flags.json) printJson({ ...account, proposals });
  else {
    const hasBoth = account.studies.internal.subjects > 0 && account.studies.external.subjects > 0;
    const nextStep =
      flags.out === undefined
        ? 'To write these into a plan file, add --out FILE.json.'
        : `Wrote the plan ${printable(flags.out)}`;
    print(
      accountText(account),
      textTable(readingTable(account)),
      ...(hasBoth || account.externalStudies ? [textTable(studiesTable(account, plan))] : []),
      ...evidenceTables(data, plan).map((table) => textTable(table)),
      ...(account.events?.length ? [textTable(eventsTable(account.events))] : []),
      account.excluded.length > 0 ? textTable(exclusionTable(account)) : 'No row is left out.',
      ...(proposals.length > 0 ? [proposalsText(shownProposals(proposals, plan)), nextStep] : []),
    );
  }
  printWarnings(account.warnings);
  return 0;
}
