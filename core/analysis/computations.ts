import type { DataSet } from '../data/data-set.ts';
import type { AnalysisWork } from './fit.ts';
import type { Plan } from './plan.ts';
import { ANALYSIS_NAMES, type RunOutput, type RunResult } from './result.ts';
import { runAnalysis } from './run-analysis.ts';

/** Named groups of equally long columns, such as an analysis's draws. */
export type Arrays = Record<string, Record<string, Float64Array>>;

/** What any kind of run produces. */
export interface Computed<Result = unknown> {
  result: Result & { resultHash: string };
  arrays: Arrays;
  /** The names of the random streams of its chains, if it has any. */
  streams?: string[];
}

/** What a run is computed from. The functions load on demand, as not every kind needs them. */
export interface RunInputs<Request = unknown> {
  plan: Plan;
  request: Request;
  data(): DataSet;
  parent(): Pick<RunOutput, 'result' | 'draws'>;
}

/** A reported number, and how far it may move when it is computed again with other rounding or other draws. */
export interface Figure {
  name: string;
  value: number;
  tolerance: number;
}

/** A kind of run. Its result depends on its inputs alone, which is what lets it be replayed. */
export interface Computation<Request, Result> {
  compute(inputs: RunInputs<Request>, work: AnalysisWork): Promise<Computed<Result>>;
  figures(result: Result): Figure[];
}

/** Two independent estimates differ by less than this many standard errors of one, bar 1 time in 100,000. */
export const STANDARD_ERRORS = 6.3;

const analysis: Computation<null, RunResult> = {
  async compute({ data, plan }, work) {
    const { result, draws, logEvidence } = await runAnalysis(data(), plan, work);
    const arrays: Arrays = { ...draws };
    if (logEvidence)
      arrays.logEvidence = {
        joint: new Float64Array(logEvidence.joint),
        external: new Float64Array(logEvidence.external),
      };
    return { result, arrays };
  },
  figures: ({ selection, analyses, numericalError }) => [
    ...selection.inclusion.map((value, k) => ({
      name: `the inclusion probability of ${selection.externalSubjects[k]}`,
      value,
      tolerance: 0.005 + 2 * numericalError.inclusion,
    })),
    ...ANALYSIS_NAMES.flatMap((name) =>
      analyses[name].trend.flatMap((point, k) =>
        (['mean', 'lower', 'median', 'upper'] as const).map((key) => ({
          name: `the ${key} of "${name}" in year ${point.year}`,
          value: point[key],
          tolerance: 0.01 * point.sd + STANDARD_ERRORS * analyses[name].monteCarloError[k][key],
        })),
      ),
    ),
  ],
};

const COMPUTATIONS = { analysis };

export type RunKind = keyof typeof COMPUTATIONS;
export type ResultOf<Kind extends RunKind> = Awaited<ReturnType<(typeof COMPUTATIONS)[Kind]['compute']>>['result'];

export function computationOf(kind: RunKind): Computation<unknown, unknown> {
  if (!Object.hasOwn(COMPUTATIONS, kind))
    throw new Error(`This release does not know runs of the kind "${kind}". Update BASE Workbench.`);
  return COMPUTATIONS[kind];
}
