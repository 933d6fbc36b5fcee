import type { FilesRun } from '../../actions/run/files.ts';
import { changedMethodNotice } from '../../analysis/earlier-method.ts';
import { modelNamed } from '../../analysis/models/lookup.ts';
import type { Plan } from '../../analysis/plan.ts';
import { worded } from '../../messages/message.ts';
import { outcomeDecimals } from '../../report/labels/analysis.ts';
import { limitsText } from '../../report/labels/assumptions.ts';
import { durabilityText } from '../../report/labels/response.ts';
import { setAsideText, trialDepartsText } from '../../report/labels/set-aside.ts';
import { joined, plain, type Prose } from '../../report/prose.ts';
import { chainSelectionTable } from '../../report/sections/chains.ts';
import { numericalErrorText } from '../../report/sections/computation.ts';
import { studyDiffersText } from '../../report/sections/departures.ts';
import { durabilityTable } from '../../report/sections/durability.ts';
import { studiesTable } from '../../report/sections/studies.ts';
import { comparabilityTable } from '../../report/tables/comparability.ts';
import { STANDING_LABELS } from '../../report/tables/record.ts';
import { inclusionInBrief, inclusionTable, trendTables } from '../../report/tables/results.ts';
import { print, printable, textTable, wrapped } from './terminal.ts';

const paragraphs = (text: Prose): string[] => (text.length > 0 ? [wrapped(plain(text))] : []);

/** A run's tables, and where it was saved. */
export function printRun({ runId, result, standing, fingerprint }: FilesRun, plan: Plan, path: string): void {
  const { caution, companion } = modelNamed(plan.model);
  const { durability } = result;
  const answered = { plan, result, decimals: outcomeDecimals(result) };
  const ofStudies = studiesTable(result, plan);
  const hasPatients = result.selection.externalSubjects.length > 0;
  const beside = hasPatients ? ` "base-hta check other-model" sets the ${companion} model beside it.` : '';
  const sinceLock = standing.isMethodNewer && changedMethodNotice(plan, []);
  const mark = standing.status === 'unlocked' ? '' : ` (${STANDING_LABELS[standing.status].toLowerCase()})`;
  print(
    ...(hasPatients ? [textTable(inclusionInBrief(result) ?? inclusionTable(result))] : []),
    ...paragraphs(joined([setAsideText(answered), trialDepartsText(answered), studyDiffersText({ result })])),
    ...(ofStudies ? [textTable(ofStudies)] : []),
    ...(result.chains ? [textTable(chainSelectionTable(result, result.chains))] : []),
    ...(result.comparability ? [textTable(comparabilityTable(result.comparability, plan))] : []),
    ...trendTables(result, plan).map(textTable),
    ...paragraphs(limitsText({ result })),
    ...(durability ? [textTable(durabilityTable(durability, plan))] : []),
    ...paragraphs(durabilityText(answered)),
    ...(caution ? [wrapped(caution + beside)] : []),
    wrapped(plain(numericalErrorText(result))),
    ...(sinceLock ? [wrapped(worded(sinceLock))] : []),
    `Saved as run ${runId} in ${printable(path)}${mark}\nResult hash  ${result.resultHash}\nFingerprint  ${fingerprint}`,
  );
}
