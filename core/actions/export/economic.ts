import type { Work } from '../../jobs/work.ts';
import { isDraft } from '../../report/appendix.ts';
import { dossierTitle } from '../../report/dossier/question.ts';
import { modelInputsOf } from '../../report/economic/model-inputs.ts';
import { economicCautions, economicNotes } from '../../report/economic/notes.ts';
import type { EconomicOptions } from '../../report/economic/options.ts';
import { legible } from '../../report/legible.ts';
import type { Project } from '../../store/project.ts';
import { describeSigned } from '../../store/signatures.ts';
import { readRecord } from '../read/record.ts';
import { readScenarios } from '../read/views.ts';
import { prepareExport, type Destination, type Exported } from './prepare.ts';
import { paced, streamOf, writeExport } from './write.ts';

/** One workbook with every scenario of a dossier, or of a run, for an economic model. */
export async function exportEconomicModel(
  project: Project,
  destination: Destination,
  options: EconomicOptions,
  work: Work,
): Promise<Exported> {
  await prepareExport(project, destination, work);
  const record = readRecord(project, destination);
  const { base, plan } = readScenarios(project, destination);
  const computed = await modelInputsOf(base, options, (fraction) => work.part(0.2, 0.4, 'Projecting').pause(fraction));
  const inputs = {
    ...computed,
    states: legible(computed.states),
    scenarios: computed.scenarios.map((scenario) => ({ ...scenario, name: legible(scenario.name) })),
  };
  const cautions = economicCautions(inputs);
  const of = describeSigned(destination);
  const text = legible({
    title: `${dossierTitle(plan)}: inputs for an economic model`,
    lead: `From ${of}${isDraft(record) ? ' (DRAFT: not signed)' : ''}. Fingerprint ${record.last.hash}`,
    notes: [...economicNotes(inputs), ...cautions],
  });
  const { economicWorkbook } = await import('../../report/economic/workbook.ts');
  const pieces = await economicWorkbook(inputs, { ...text, date: new Date(record.last.at) });
  const rows = inputs.scenarios.length * (2 * inputs.draws + inputs.times.length);
  const file = streamOf(destination.path, paced(pieces, rows, work.part(0.4, 1, 'Writing')));
  const files = await writeExport(project, [file], {
    ...destination,
    what: `the economic model’s inputs from ${of}`,
    options,
  });
  return { files, fingerprint: record.last.hash, notes: cautions };
}
