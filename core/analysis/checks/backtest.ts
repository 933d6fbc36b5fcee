import type { DataSet } from '../../data/data-set.ts';
import type { Exclusion } from '../../data/ledger.ts';
import type { Patient } from '../../data/patients.ts';
import { InputError } from '../../errors.ts';
import { mean, standardDeviation, type Summary } from '../../math/summary.ts';
import { countObservations, followUp, type Trajectory } from '../../model/study.ts';
import { significant } from '../../wording.ts';
import type { Computation } from '../computation.ts';
import { fitProblem } from '../fit-problem.ts';
import type { AnalysisWork } from '../fit.ts';
import type { Plan } from '../plan.ts';
import { prepareProblem } from '../problem.ts';
import { ANALYSIS_NAMES, byAnalysis, type ByAnalysis, type TrendPoint } from '../result.ts';
import { chartTimes } from '../summarise-draws.ts';
import { computed, summaryFigures, underExactEngine } from './common.ts';
import type { CheckRequest } from './requests.ts';
import type { Target } from './tasks.ts';

/** Something known that the refit did not see. */
export interface Held {
  source: 'hidden' | 'later' | 'published';
  from: number;
  to: number;
  /** The mean of the patients' own averages in the period, or the figure as typed. */
  observed: number;
  /** Null for a published figure, or for one patient. */
  standardError: number | null;
  patients: number;
}

export interface BacktestFit {
  model: Plan['model'];
  /** For each thing held, the mean curve averaged over the very same visits. */
  predictions: ByAnalysis<Summary[]>;
  averagedCurve: TrendPoint[];
}

export interface BacktestResult {
  /** The last internal visit that the refits saw. */
  seenUntil: number;
  held: Held[];
  fits: BacktestFit[];
  /** Why a model could not be fitted to what was left. */
  unfitted: { model: Plan['model']; reason: string }[];
  /** The account of a later data cut. */
  later?: { compared: number; earlier: number; excluded: Pick<Exclusion, 'reason' | 'rows'>[] };
  draws: number;
}

function visitsWhere<Kind extends Trajectory>(patients: readonly Kind[], isKept: (time: number) => boolean): Kind[] {
  return patients
    .map((patient) => ({
      ...patient,
      times: patient.times.filter(isKept),
      values: patient.values.filter((_, i) => isKept(patient.times[i])),
    }))
    .filter(({ times }) => times.length > 0);
}

/** Periods are centred on round times, where visits are scheduled. Each patient counts once in a period. */
function heldPeriods(
  patients: readonly Trajectory[],
  source: Held['source'],
  after: number,
): { held: Held; target: Target }[] {
  const span = followUp(patients) - after;
  const width = span <= 0.6 ? 0.25 : span <= 1.6 ? 0.5 : Math.ceil(span / 6);
  const periods = [
    ...new Set(patients.flatMap(({ times }) => [...times].map((time) => Math.round(time / width)))),
  ].sort((a, b) => a - b);
  return periods.map((period) => {
    const present = visitsWhere(patients, (time) => Math.round(time / width) === period);
    const averages = present.map(({ values }) => mean(values)).sort((a, b) => a - b);
    const weights = new Map<number, number>();
    for (const { times } of present.toSorted((a, b) => a.times.length - b.times.length))
      for (const time of times) weights.set(time, (weights.get(time) ?? 0) + 1 / (times.length * present.length));
    const target = [...weights].sort(([a], [b]) => a - b);
    const standardError = present.length > 1 ? standardDeviation(averages) / Math.sqrt(present.length) : null;
    const [from] = target[0];
    const [to] = target[target.length - 1];
    return { held: { source, from, to, observed: mean(averages), standardError, patients: present.length }, target };
  });
}

function splitAt(internal: readonly Patient[], cut: number): [seen: Patient[], hidden: Patient[]] {
  const seen = visitsWhere(internal, (time) => time <= cut);
  const hidden = visitsWhere(internal, (time) => time > cut);
  if (cut === Infinity || (seen.length > 0 && hidden.length > 0)) return [seen, hidden];
  throw new InputError(
    `Hiding the visits after year ${cut} would hide ${seen.length === 0 ? 'all' : 'none'} of them. Choose a time between the first internal visit and the last, at ${significant(followUp(internal))} years.`,
  );
}

async function refit(data: DataSet, plan: Plan, targets: Target[], work: AnalysisWork): Promise<BacktestFit> {
  const { problem } = prepareProblem(data, plan);
  const { draws } = await fitProblem(problem, plan, work.part(0, 0.9));
  const times = chartTimes(plan.plateauYears);
  const [curve, ...predictions] = await work
    .part(0.9, 1, 'Predicting')
    .map('summariseTargets', problem, [
      { draws: draws.averaged, targets: times.map((time): Target => [[time, 1]]) },
      ...ANALYSIS_NAMES.map((name) => ({ draws: draws[name], targets })),
    ]);
  return {
    model: plan.model,
    predictions: byAnalysis((_, k) => predictions[k]),
    averagedCurve: times.map((year, k) => ({ year, ...curve[k] })),
  };
}

/** Fits both models to what is left, and sets their predictions against what was hidden, came later, or was published. */
export const backtest: Computation<CheckRequest<'backtest'>, BacktestResult> = {
  async compute({ data: dataOf, plan, request: { hideAfterYears = Infinity, figures } }, work) {
    const data = dataOf();
    const end = followUp(data.internal);
    const [seen, hidden] = splitAt(data.internal, hideAfterYears);
    const later = visitsWhere(data.later?.internal ?? [], (time) => time > end);
    if (data.later && later.length === 0)
      throw new InputError(
        `${data.later.files[0].file} has no internal visit after year ${significant(end)}, where the run’s data end. Give a later cut.`,
      );
    const periods = [
      ...heldPeriods(hidden, 'hidden', hideAfterYears),
      ...heldPeriods(later, 'later', end),
      ...figures.map(({ year, value }) => ({
        held: { source: 'published', from: year, to: year, observed: value, standardError: null, patients: 0 } as const,
        target: [[year, 1]] as Target,
      })),
    ];
    if (periods.length === 0)
      throw new InputError(
        'There is nothing to test against. Give a time to hide the visits after, a later data cut, or a published figure.',
      );

    const seenUntil = followUp(seen);
    // A knot in the hidden years would let the early curve run on unchecked up to it.
    const robust =
      hidden.length > 0 && (plan.robust?.knotYears ?? 0) > seenUntil
        ? { ...plan.robust, knotYears: undefined }
        : plan.robust;
    const result: BacktestResult = {
      seenUntil,
      held: periods.map(({ held }) => held),
      fits: [],
      unfitted: [],
      draws: plan.draws,
    };
    for (const [k, model] of (['published', 'robust'] as const).entries()) {
      try {
        const part = work.part(k / 2, (k + 1) / 2, `The ${model} model`);
        result.fits.push(
          await refit(
            { ...data, internal: seen },
            { ...underExactEngine(plan), model, robust },
            periods.map(({ target }) => target),
            part,
          ),
        );
      } catch (error) {
        if (!(error instanceof InputError) || result.fits.length === 0) throw error;
        result.unfitted.push({ model, reason: error.message });
      }
    }
    if (data.later) {
      const compared = countObservations(later);
      const excluded = data.later.excluded.map(({ reason, rows }) => ({ reason, rows }));
      result.later = {
        compared,
        earlier: countObservations([...data.later.internal, ...data.later.external]) - compared,
        excluded,
      };
    }
    return computed(result);
  },

  figures: ({ fits, draws }) =>
    fits.flatMap(({ model, predictions }) =>
      ANALYSIS_NAMES.flatMap((name) =>
        predictions[name].flatMap((summary, k) =>
          summaryFigures(`prediction ${k + 1} of ${model} "${name}"`, summary, draws),
        ),
      ),
    ),
};
