import { SCENARIO } from '../../analysis/checks/names.ts';
import { CHECKS } from '../../analysis/checks/table.ts';
import type { PlannedScenario } from '../../analysis/dossier-keys.ts';
import { checksOf, namesScenario, scenarioPlan, type NamedCheck } from '../../analysis/dossier-plan.ts';
import type { DataSet } from '../../data/data-set.ts';
import { readsAlike } from '../../data/file-settings.ts';
import { differencesBetween } from '../../differences.ts';
import type { Work } from '../../jobs/work.ts';
import { sumOf } from '../../math/summary.ts';
import {
  latestDossier,
  saveDossier,
  type Dossier,
  type DossierContent,
  type DossierPart,
} from '../../store/dossiers.ts';
import type { Draft } from '../../store/drafts.ts';
import type { Project } from '../../store/project.ts';
import { readRun } from '../../store/runs.ts';
import { dependentStanding } from '../../store/standing.ts';
import { counted, listed, quoted } from '../../wording.ts';
import { refusalIn, runCheck } from '../run/check.ts';
import { runOnce } from '../run/reuse.ts';
import type { Readied } from './ready.ts';
import { hasOtherFiles } from './standing.ts';

export interface DossierOutcome {
  dossierId: number;
  /** False when the last version already held all of it. */
  isNew: boolean;
}

interface Step {
  name: string;
  cost: number;
  run(baseRunId: number, work: Work, earlier: readonly DossierPart[]): Promise<Omit<DossierPart, 'name'>>;
}

function scenarioStep(project: Project, { inputs, plan }: Draft, data: DataSet, scenario: PlannedScenario): Step {
  const { name, question } = scenario;
  return {
    name,
    cost: 1,
    async run(parentId, work) {
      const own = scenarioPlan(plan, scenario);
      const reason = `A scenario of run ${parentId}`;
      const parent = readRun(project, parentId).standing;
      const standing = dependentStanding(project, reason, {
        parent,
        isNamedBy: (locked) => namesScenario(locked, scenario),
      });
      const order = { inputs, plan: own, parentId, label: name, request: { check: SCENARIO }, reason, standing };
      return {
        question,
        runIds: [await runOnce(project, order, work, readsAlike(plan, own) ? data : undefined)],
        refused: [],
      };
    },
  };
}

/** A check that these data do not allow is recorded as not run, and the dossier goes on. */
function checkStep(project: Project, { check, name, settings = {}, question }: NamedCheck): Step {
  return {
    name,
    cost: CHECKS[check].cost ?? 1,
    async run(runId, work, earlier) {
      // The sensitivity set varies the model too. A response is printed by itself, and so lends no run.
      const shared = earlier.flatMap((part) => (part.check === 'other-model' && !part.question ? part.runIds : []));
      try {
        return {
          check,
          question,
          ...(await runCheck(project, { runId, name: check, request: settings, reuses: true, shared }, work)),
        };
      } catch (error) {
        return { check, question, runIds: [], refused: [refusalIn(error, project, name)] };
      }
    },
  };
}

function describeChange(
  last: Dossier | undefined,
  { plan, parts, baseRunId, comparedWith }: Omit<DossierContent, 'change'>,
): string {
  if (!last) return 'The first version';
  if (comparedWith === last.id) return 'A new data cut';
  const added = parts.filter(({ name }) => !last.parts.some((part) => part.name === name));
  if (baseRunId === last.baseRunId && added.length > 0)
    return `Added ${listed(
      added.map(({ name }) => quoted(name)),
      3,
    )}`;
  return differencesBetween(last.plan, plan).length > 0 ? 'The plan was changed' : 'The same plan, run again';
}

/**
 * Runs the draft's base case, scenarios and checks, and saves them as a version of the dossier. Whatever has been run
 * already is taken as it is, so running again resumes a dossier that was stopped, and adds a question in seconds.
 */
export async function runDossier(
  project: Project,
  { draft, data, standing }: Readied,
  reason: string,
  work: Work,
): Promise<DossierOutcome> {
  const { plan } = draft;
  const steps = [
    ...(plan.scenarios ?? []).map((scenario) => scenarioStep(project, draft, data, scenario)),
    ...checksOf(plan).map((check) => checkStep(project, check)),
  ];
  project.record({
    action: 'dossier.started',
    summary: `Started a dossier with ${counted(steps.length, 'scenario or check', 'scenarios and checks')}`,
    reason,
  });

  const total = 1 + sumOf(steps.map(({ cost }) => cost));
  const baseRunId = await runOnce(project, { ...draft, standing }, work.part(0, 1 / total, 'Base case'), data);
  const parts: DossierPart[] = [];
  let done = 1;
  for (const { name, cost, run } of steps) {
    await work.part(done / total, 1, name).pause(0);
    parts.push({ name, ...(await run(baseRunId, work.part(done / total, (done + cost) / total, name), parts)) });
    done += cost;
  }

  return project.transact(() => {
    const last = latestDossier(project);
    const isNewCut = last && hasOtherFiles(project, last, draft);
    const content = {
      baseRunId,
      plan,
      parts,
      commentary: last?.commentary ?? {},
      comparedWith: isNewCut ? last.id : last?.comparedWith,
    };
    const essence = (one: Omit<DossierContent, 'change'>): string =>
      JSON.stringify([one.baseRunId, one.plan, one.parts]);
    if (!last || essence(last) !== essence(content))
      return {
        dossierId: saveDossier(project, { ...content, change: describeChange(last, content) }, { reason }),
        isNew: true,
      };
    project.record({
      action: 'dossier.unchanged',
      summary: `Nothing had changed since version ${last.id} of the dossier`,
    });
    return { dossierId: last.id, isNew: false };
  });
}
