import type { ReportProgress } from '../../jobs/runner.ts';
import { RandomStream } from '../../math/random.ts';
import type { RunInputs } from '../computation.ts';
import { resolvePlan, runPlanOf, type Plan } from '../plan.ts';
import type { Measures } from './measures.ts';
import { ownDesignOf, type OwnDesign } from './own-design.ts';
import { replicateOwn } from './own-study.ts';
import { replicatePaper } from './paper-study.ts';
import { PAPER_PLATEAU_YEARS } from './paper-trials.ts';
import { resolveSimulationRequest, type SimulationRequest } from './request.ts';
import { replicateValidity } from './validity-study.ts';

/** All that the numbers of a study depend on, as plain data. */
export interface Study {
  request: SimulationRequest;
  /** How each simulated trial is analysed. The validity checks take only its seed. */
  plan: Plan;
  /** Present for the user's own design. */
  design?: OwnDesign;
}

/** Twice the paper's number. Their error is small beside that between trials. */
const DRAWS = 2000;

/** The paper's trials are not standardised, and reach their plateau at six years, whatever the project's own do. */
export function studyOf(inputs: RunInputs): Study {
  const request = resolveSimulationRequest(inputs.request);
  const { data, prepare, reasons, ...analysed } = runPlanOf(inputs.plan);
  const own = { ...analysed, draws: DRAWS };
  if (request.study === 'own') return { request, plan: resolvePlan(own), design: ownDesignOf(request, inputs) };
  if (request.study !== 'paper') return { request, plan: resolvePlan({ seed: own.seed }) };
  const { outcome, analysis, reportYears, timeUnit, direction, transform, ...method } = own;
  return { request, plan: resolvePlan({ ...method, plateauYears: PAPER_PLATEAU_YEARS, standardise: null }) };
}

/** A study's trials are numbered from 0, through the replications of one scenario after another. */
export function countTrials({ request, design }: Study): number {
  return request.reps * (design?.scenarios.length ?? 1);
}

export function streamOf(replication: number): string {
  return `replication/${replication + 1}`;
}

/** Scenarios share each replication's stream, so that the differences between them are not lost in noise. */
async function replicate({ request, plan, design }: Study, trial: number): Promise<Measures> {
  const random = new RandomStream(plan.seed, streamOf(trial % request.reps));
  if (request.study === 'paper') return replicatePaper(request, plan, random);
  if (request.study !== 'own') return replicateValidity(request, random);
  const own = design as OwnDesign;
  return replicateOwn(own, own.scenarios[Math.floor(trial / request.reps)], plan, random);
}

export async function simulateTrials(study: Study, trials: number[], report: ReportProgress): Promise<Measures[]> {
  const measures: Measures[] = [];
  for (const trial of trials) {
    measures.push(await replicate(study, trial));
    report(measures.length / trials.length);
  }
  return measures;
}
