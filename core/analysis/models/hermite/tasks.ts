import type { ReportProgress, TaskTable } from '../../../jobs/runner.ts';
import { RandomStream } from '../../../math/random.ts';
import { joinDraws, type Draws } from '../../../model/draws.ts';
import { accuracyAt, SCREENING } from '../../../model/hermite/exact/accuracy.ts';
import { ExactEngine, type SlopeSupport } from '../../../model/hermite/exact/engine.ts';
import { residualShares, type ResidualShares } from '../../../model/hermite/reml.ts';
import { sampleSubsets, type SubsetChain } from '../../../model/hermite/subset-sampler.ts';
import { predictiveCheck, type PredictiveCheck } from '../../../model/predictive-check.ts';
import { membersOf } from '../../../model/selection.ts';
import type { StudyName } from '../../../model/study.ts';
import { buildModel, type Problem } from '../../problem.ts';
import type { AnalysisResult } from '../../result.ts';
import { summariseDraws } from '../../summarise-draws.ts';
import { diagnoseAnalysis } from './chains/diagnose.ts';
import { runChain } from './chains/run-chain.ts';
import { engineFor } from './engine-for.ts';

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

/** What workers do for an analysis. */
export const fitTasks = {
  /** Each subset's joint and external log evidence. */
  evidence(problem: Problem, { masks, level }: { masks: number[]; level: number | 'screening' }): [number, number][] {
    const accuracy = level === 'screening' ? SCREENING : accuracyAt(level);
    const logEvidence = (mask: number, withInternal: boolean): number =>
      engineFor(problem).logEvidence({ members: membersOf(mask), withInternal }, accuracy);
    return masks.map((mask) => [logEvidence(mask, true), logEvidence(mask, false)]);
  },

  evidenceError(problem: Problem, { members, level }: { members: number[]; level: number }): number {
    const errorOf = (withInternal: boolean): number =>
      Math.abs(engineFor(problem).logEvidenceError({ members, withInternal }, level));
    return errorOf(true) + errorOf(false);
  },

  draw(
    problem: Problem,
    { requests, level, onFineGrid }: { requests: DrawRequest[]; level: number; onFineGrid: boolean },
  ): Draws {
    const engine = engineFor(problem);
    return joinDraws(
      requests.map(({ members, count, stream }) =>
        engine.draw(members, count, level, onFineGrid, new RandomStream(problem.seed, stream)),
      ),
    );
  },

  summarise(problem: Problem, draws: Draws): AnalysisResult {
    return summariseDraws(buildModel(problem.model).curve, draws, problem.scales);
  },

  slopeSupport(problem: Problem, cohort: { members: number[]; withInternal: boolean }): SlopeSupport {
    return ExactEngine.slopeSupport(buildModel(problem.model), problem.studies, cohort);
  },

  predictiveCheck(
    problem: Problem,
    { study, members, draws }: { study: StudyName; members: number[]; draws: Draws },
  ): PredictiveCheck {
    const { internal, external } = problem.studies;
    const [patients, sigmas] =
      study === 'internal'
        ? [internal, draws.sigmaInternal]
        : [members.map((member) => external[member]), draws.sigmaExternal];
    const random = new RandomStream(problem.seed, `predictive/${study}`);
    return predictiveCheck(buildModel(problem.model), patients, draws, sigmas, problem.scales[study], random);
  },

  residualShares: (problem: Problem): ResidualShares | null => residualShares(problem.studies.internal),

  subsetChain(problem: Problem, request: SubsetChainRequest, report: ReportProgress): SubsetChain {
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

  chain: runChain,
  diagnose: diagnoseAnalysis,
} satisfies TaskTable;
