import { InputError } from '../../errors.ts';
import { normalCdf } from '../../math/normal.ts';
import { joinDraws, trendOf, type Draws } from '../../model/draws.ts';
import { buildModel } from '../problem.ts';
import type { RunResult } from '../result.ts';
import type { Waning } from './scenario.ts';

/** What turns draws into values of the outcome. */
export type Fitted = Pick<RunResult, 'model' | 'scales'>;

/** Evenly by rank of the plateau, so that fewer draws still span its distribution; and kept in their stored order. */
export function thinned(draws: Draws, { model, scales }: Fitted, count: number): Draws {
  const plateau = trendOf(buildModel(model).curve, draws, scales.internal)(model.plateauYears);
  const ranked = [...plateau.keys()].sort((a, b) => plateau[a] - plateau[b]);
  return joinDraws(
    [draws],
    Int32Array.from({ length: count }, (_, k) => ranked[Math.floor(((k + 0.5) * ranked.length) / count)]).sort(),
  );
}

/** For each draw, on the outcome's scale: the mean at one time, and the SD of a patient's measured value about it. */
export interface Prediction {
  means: Float64Array;
  sds: Float64Array;
}

/** The level that values fall towards, and the share of their distance from it that is left. */
function waningAt(waning: Waning, plateauYears: number, time: number): { floor: number; left: number } {
  if (waning.kind === 'none' || time <= plateauYears) return { floor: 0, left: 1 };
  if (waning.kind === 'percent') return { floor: 0, left: (1 - waning.percentPerYear / 100) ** (time - plateauYears) };
  return { floor: waning.floor, left: Math.max(0, (waning.byYear - time) / (waning.byYear - plateauYears)) };
}

/**
 * Waning acts on each patient, so the scatter shrinks with the mean. Left as it is, it would keep many patients
 * above a low threshold for ever. A draw whose plateau is already below the floor does not wane.
 */
export function predictionOf({ model, scales }: Fitted, draws: Draws, waning: Waning): (time: number) => Prediction {
  const { plateauYears } = model;
  if (waning.kind === 'floor' && waning.byYear <= plateauYears) {
    throw new InputError(
      `Waning starts at the plateau, in year ${plateauYears}. Choose a later year for reaching the floor.`,
    );
  }
  const trendAt = trendOf(buildModel(model).curve, draws, scales.internal);
  const plateau = trendAt(plateauYears);
  const sds = draws.sigmaInternal.map((sigma) => sigma * scales.internal.spread);
  return (time) => {
    const { floor, left } = waningAt(waning, plateauYears, time);
    if (left === 1) return { means: time < plateauYears ? trendAt(time) : plateau, sds };
    return {
      means: plateau.map((level) => (level > floor ? floor + left * (level - floor) : level)),
      sds: sds.map((sd, draw) => (plateau[draw] > floor ? left * sd : sd)),
    };
  };
}

/** For each draw, the share of patients whose value is above the level. */
export function sharesAbove({ means, sds }: Prediction, level: number): Float64Array {
  return means.map((mean, draw) => (sds[draw] > 0 ? normalCdf((mean - level) / sds[draw]) : Number(mean > level)));
}
