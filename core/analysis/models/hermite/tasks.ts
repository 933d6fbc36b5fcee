import type { ReportProgress } from '../../../jobs/runner.ts';
import { defineTask } from '../../../jobs/task.ts';
import { RandomStream } from '../../../math/random.ts';
import { joinDraws, type Draws } from '../../../model/draws.ts';
import { accuracyAt, SCREENING } from '../../../model/hermite/exact/accuracy.ts';
import { ExactEngine, type SlopeSupport } from '../../../model/hermite/exact/engine.ts';
import { residualShares, type ResidualShares } from '../../../model/hermite/reml.ts';
import { sampleSubsets, type SubsetChain } from '../../../model/hermite/subset-sampler.ts';
import { membersOf } from '../../../model/selection.ts';
import { diagnoseAnalysis } from './chains/diagnose.ts';
import { runChain } from './chains/run-chain.ts';
import { engineFor } from './engine-for.ts';
import { buildModel, type HermiteProblem } from './spec.ts';

interface DrawRequest {
  members: number[];
  count: number;
  stream: string;
}

interface SubsetChainRequest {
  stream: string;
  inclusionPrior: number;
  burnIn: number;
  iterations: number;
  startShare: number;
}

/** Each subset's joint and external log evidence. */
export const evidenceTask = defineTask(
  'evidence',
  (problem: HermiteProblem, { masks, level }: { masks: number[]; level: number | 'screening' }): [number, number][] => {
    const accuracy = level === 'screening' ? SCREENING : accuracyAt(level);
    const logEvidence = (mask: number, withInternal: boolean): number =>
      engineFor(problem).logEvidence({ members: membersOf(mask), withInternal }, accuracy);
    return masks.map((mask) => [logEvidence(mask, true), logEvidence(mask, false)]);
  },
);

export const evidenceErrorTask = defineTask(
  'evidenceError',
  (problem: HermiteProblem, { members, level }: { members: number[]; level: number }): number => {
    const errorOf = (withInternal: boolean): number =>
      Math.abs(engineFor(problem).logEvidenceError({ members, withInternal }, level));
    return errorOf(true) + errorOf(false);
  },
);

export const drawTask = defineTask(
  'draw',
  (
    problem: HermiteProblem,
    { requests, level, onFineGrid }: { requests: DrawRequest[]; level: number; onFineGrid: boolean },
  ): Draws => {
    const engine = engineFor(problem);
    return joinDraws(
      requests.map(({ members, count, stream }) =>
        engine.draw(members, count, level, onFineGrid, new RandomStream(problem.seed, stream)),
      ),
    );
  },
);

export const slopeSupportTask = defineTask(
  'slopeSupport',
  (problem: HermiteProblem, cohort: { members: number[]; withInternal: boolean }): SlopeSupport =>
    ExactEngine.slopeSupport(buildModel(problem.model), problem.studies, cohort),
);

export const residualSharesTask = defineTask('residualShares', (problem: HermiteProblem): ResidualShares | null =>
  residualShares(problem.studies.internal),
);

export const subsetChainTask = defineTask(
  'subsetChain',
  (problem: HermiteProblem, request: SubsetChainRequest, report: ReportProgress): SubsetChain => {
    const engine = engineFor(problem);
    const logMarginal = (members: readonly number[], withInternal: boolean): number =>
      engine.logEvidence({ members, withInternal }, accuracyAt(0));
    const target = {
      candidates: problem.studies.external.length,
      inclusionPrior: request.inclusionPrior,
      logEvidence: (members: readonly number[]) => logMarginal(members, true) - logMarginal(members, false),
      screenAround: engine.screenAround.bind(engine),
    };
    return sampleSubsets(target, request, new RandomStream(problem.seed, request.stream), report);
  },
);

export const chainTask = defineTask('chain', runChain);
export const diagnoseTask = defineTask('diagnose', diagnoseAnalysis);
