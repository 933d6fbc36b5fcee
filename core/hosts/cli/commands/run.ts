import { runFiles } from '../../../actions/run/files.ts';
import { modelNamed } from '../../../analysis/models/lookup.ts';
import type { RunResult } from '../../../analysis/result.ts';
import { worded, type Message } from '../../../messages/message.ts';
import { plain } from '../../../report/prose.ts';
import { chainSelectionTable } from '../../../report/sections/chains.ts';
import { numericalErrorText } from '../../../report/sections/computation.ts';
import { studyDiffersText } from '../../../report/sections/departures.ts';
import { studiesTable } from '../../../report/sections/studies.ts';
import { comparabilityTable } from '../../../report/tables/comparability.ts';
import { STANDING_LABELS } from '../../../report/tables/record.ts';
import { inclusionInBrief, inclusionTable, trendTables } from '../../../report/tables/results.ts';
import { FILE_OPTIONS, readPlan, readSources } from '../inputs.ts';
import { parseOptions, required, SWITCH, TEXT } from '../options.ts';
import { print, printable, printJson, printWarnings, textTable, wrapped } from '../terminal.ts';
import { withWork } from '../with-work.ts';

const OPTIONS = {
  ...FILE_OPTIONS,
  plan: TEXT,
  parameter: TEXT,
  project: TEXT,
  reason: TEXT,
  workers: TEXT,
  evidence: SWITCH,
  json: SWITCH,
};

function whyNoEvidence({ chains, departures }: RunResult): string {
  if (departures)
    return '--evidence gives no "logEvidence": this model fits every patient in every subset, so a subset has no joint and external evidence. "selection.topSubsets" has their probabilities.';
  return chains
    ? '--evidence gives "logPredictive" and no "logEvidence": the harmonic mean estimates only the joint less the external log evidence. Set "mcmc.estimator" to "pajor" for both.'
    : '--evidence gives no "logEvidence": the subsets were sampled, so most were never computed. Every subset is listed only for up to 16 external patients, with "subsets.method" at "auto".';
}

export async function main(args: string[]): Promise<number> {
  const { values: flags } = parseOptions(args, OPTIONS);
  const { reason = '' } = flags;
  const path = required(flags.project, 'project');
  let saidBefore: string[] = [];
  const sayMisfits = (misfits: Message[]): void => {
    saidBefore = misfits.map((misfit) => worded(misfit));
    printWarnings(saidBefore);
  };
  const { runId, result, arrays, plan, standing, fingerprint } = await withWork(flags.workers, async (work) => {
    const plan = readPlan(flags);
    return { plan, ...(await runFiles(path, readSources(flags), plan, reason, work, sayMisfits)) };
  });

  if (flags.json) {
    const [evidence, predictive] = flags.evidence ? [arrays.logEvidence, arrays.logPredictive] : [];
    printJson({
      runId,
      ...result,
      standing,
      fingerprint,
      logEvidence: evidence && { joint: [...evidence.joint], external: [...evidence.external] },
      logPredictive: predictive && { mean: [...predictive.mean], sd: [...predictive.sd] },
    });
  } else {
    const { caution, companion } = modelNamed(plan.model);
    const ofStudies = studiesTable(result, plan);
    const hasPatients = result.selection.externalSubjects.length > 0;
    const beside = hasPatients ? ` "base-hta check other-model" sets the ${companion} model beside it.` : '';
    const mark = standing.status === 'unlocked' ? '' : ` (${STANDING_LABELS[standing.status].toLowerCase()})`;
    print(
      ...(hasPatients ? [textTable(inclusionInBrief(result) ?? inclusionTable(result))] : []),
      ...(result.departures ? [wrapped(plain(studyDiffersText({ result })))] : []),
      ...(ofStudies ? [textTable(ofStudies)] : []),
      ...(result.chains ? [textTable(chainSelectionTable(result, result.chains))] : []),
      ...(result.comparability ? [textTable(comparabilityTable(result.comparability, plan))] : []),
      ...trendTables(result, plan).map(textTable),
      ...(caution ? [wrapped(caution + beside)] : []),
      wrapped(plain(numericalErrorText(result))),
      `Saved as run ${runId} in ${printable(path)}${mark}\nResult hash  ${result.resultHash}\nFingerprint  ${fingerprint}`,
    );
  }
  // In a terminal the tables have pushed the first ones out of sight, so they are said again.
  const warnings = result.warnings.filter((warning) => process.stderr.isTTY || !saidBefore.includes(warning));
  printWarnings([...warnings, ...(flags.evidence && !arrays.logEvidence ? [whyNoEvidence(result)] : [])]);
  return 0;
}
