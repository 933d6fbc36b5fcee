import { InputError } from '../../errors.ts';
import { quantiles } from '../../math/summary.ts';
import { trendOf, type Draws } from '../../model/draws.ts';
import type { Scale } from '../../model/scale.ts';
import { followUp, type StudyName } from '../../model/study.ts';
import type { RunInputs } from '../computation.ts';
import { buildModel, prepareProblem, type ModelSpec } from '../problem.ts';
import type { RunResult } from '../result.ts';
import type { ONSETS, RequestFor } from './request.ts';

export interface Scenario {
  onset: (typeof ONSETS)[number];
  relevant: number;
  /** In the internal outcome's unit a year. */
  drift: number;
}

/** The world that trials are simulated from. It holds no patient's name or values. */
export interface OwnDesign {
  model: ModelSpec;
  scales: Record<StudyName, Scale>;
  /** On the fitted scale; `theta` is in the curve's order. */
  truth: { theta: number[]; turningPoint: number; rho: number; sigmas: Record<StudyName, number> };
  visits: Record<StudyName, number[][]>;
  lastInternalVisit: number;
  year: number;
  /** The first has no drift, and serves for every onset and number of relevant patients. */
  scenarios: Scenario[];
}

const medianOf = (values: ArrayLike<number>): number => quantiles(values, [0.5])[0];
const distinct = <Value>(values: readonly Value[]): Value[] => [...new Set(values)];

/** The draw whose curve lies nearest the median trend. Averaged coefficients would not do, as α may have two modes. */
function centralDraw({ model, scales, analyses }: RunResult, draws: Draws): number {
  const trendAt = trendOf(buildModel(model).curve, draws, scales.internal);
  const distances = new Float64Array(draws.turningPoint.length);
  for (const { year, median, lower, upper } of analyses.selected.curve)
    trendAt(year).forEach((value, draw) => (distances[draw] += ((value - median) / (upper - lower)) ** 2));
  return distances.reduce((best, distance, draw) => (distance < distances[best] ? draw : best), 0);
}

function scenariosOf(request: RequestFor<'own'>, candidates: number, errorSd: number): Scenario[] {
  const step = Number((errorSd / 2).toPrecision(1));
  const { drifts = [-2, -1, 1, 2].map((k) => k * step), relevant = [0, Math.floor(candidates / 2)], onsets } = request;
  if (relevant.some((count) => count >= candidates)) {
    throw new InputError(
      `The simulation: there are ${candidates} external patients, so at most ${candidates - 1} can be relevant while others drift. Lower "relevant"; the case of no drift is always included.`,
      { setting: 'relevant' },
    );
  }
  const moving = distinct(drifts)
    .filter((drift) => drift !== 0)
    .sort((a, b) => a - b);
  return [
    { onset: 'throughout', relevant: candidates, drift: 0 },
    ...distinct(onsets).flatMap((onset) =>
      distinct(relevant).flatMap((count) => moving.map((drift) => ({ onset, relevant: count, drift }))),
    ),
  ];
}

/** Takes the curve and the noise from the parent run's `selected` analysis, and the visits from its data. */
export function ownDesignOf(request: RequestFor<'own'>, { plan, data, parent }: RunInputs): OwnDesign {
  const { result, draws } = parent();
  const { internal, external } = prepareProblem(data(), plan).problem.studies;
  const { model, scales } = result;
  const central = centralDraw(result, draws.selected);
  const borrowing = draws.selected.sigmaExternal.filter((sigma) => sigma > 0);
  const sigmas = {
    internal: medianOf(draws.selected.sigmaInternal),
    external: medianOf(borrowing.length > 0 ? borrowing : draws.pooled.sigmaExternal),
  };
  const reach = Math.min(model.plateauYears, followUp(external));
  return {
    model,
    scales,
    truth: {
      theta: buildModel(model).curve.coefficients.map((name) => draws.selected[name][central]),
      turningPoint: draws.selected.turningPoint[central],
      rho: Math.exp(medianOf(draws.selected.logRho)),
      sigmas,
    },
    visits: { internal: internal.map(({ times }) => [...times]), external: external.map(({ times }) => [...times]) },
    lastInternalVisit: followUp(internal),
    year: request.year ?? (Math.floor(reach + 0.1) || reach),
    scenarios: scenariosOf(request, external.length, sigmas.internal * scales.internal.spread),
  };
}
