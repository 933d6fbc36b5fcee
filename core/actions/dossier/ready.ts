import { checkDossierPlan, scenarioPlan, ledBy } from '../../analysis/dossier-plan.ts';
import { screenPlan } from '../../analysis/misfit.ts';
import { resolvePlan, type Plan } from '../../analysis/plan.ts';
import { buildDataSet, type DataSet } from '../../data/data-set.ts';
import type { SourceFile } from '../../data/table.ts';
import { InputError } from '../../errors.ts';
import { message, type Message } from '../../messages/message.ts';
import { importSource, loadSources, readDraft, savePlan, type Draft } from '../../store/drafts.ts';
import type { Project } from '../../store/project.ts';
import type { Standing } from '../../store/standing.ts';
import { quoted } from '../../wording.ts';
import { DataCache } from '../read/data-cache.ts';
import { importIntoDraft } from '../run/import-file.ts';
import { hasBothStudies } from '../run/lock.ts';
import { dossierStanding } from './standing.ts';

/** Refuses at once what would fail the dossier half-way. Returns the base case's misfits. */
export function screenDossier(sources: readonly SourceFile[], data: DataSet, plan: Plan): Message[] {
  checkDossierPlan(plan);
  const misfits = screenPlan(data, plan);
  for (const scenario of plan.scenarios ?? []) {
    const own = scenarioPlan(plan, scenario);
    ledBy(`The scenario ${quoted(scenario.name)}`, () =>
      screenPlan(readsAlike(plan, own) ? data : buildDataSet(sources, own), own),
    );
  }
  return misfits;
}

/** Whether two plans make the same data of the same files. */
export function readsAlike(first: Plan, second: Plan): boolean {
  const reading = ({ data, prepare, transform }: Plan): string => JSON.stringify([data, prepare, transform]);
  return reading(first) === reading(second);
}

interface Readied {
  draft: Draft;
  data: DataSet;
  standing: Standing;
  misfits: Message[];
}

/** The draft, once it is known that a dossier can be run on it. */
export function readiedDraft(project: Project, reason: string, cache: DataCache): Readied {
  project.requireSound();
  const { inputs, plan } = readDraft(project);
  if (!hasBothStudies(inputs)) throw new InputError(message('no-data-yet', {}));
  const draft = { inputs, plan: resolvePlan(plan) };
  const data = cache.dataSetOf(project, draft);
  const misfits = screenDossier(loadSources(project, inputs), data, draft.plan);
  return { draft, data, misfits, standing: dossierStanding(project, draft, reason) };
}

/** Brings files and a plan into the draft, unless a dossier on them would be refused. Returns the base case's misfits. */
export function takeIntoDraft(
  project: Project,
  given: { sources: readonly SourceFile[]; plan?: Plan },
  reason: string,
  cache: DataCache,
): Message[] {
  return project.transact(() => {
    // A plan that is given says how its files are read. Otherwise the last one is carried over to them.
    for (const source of given.sources) (given.plan ? importSource : importIntoDraft)(project, source, reason);
    if (given.plan) savePlan(project, given.plan, reason);
    return readiedDraft(project, reason, cache).misfits;
  });
}
