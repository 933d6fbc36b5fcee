import { InputError } from '../../errors.ts';
import { normalCdf } from '../../math/normal.ts';
import { joinDraws, type Draws } from '../../model/draws.ts';
import { meanAt, type Posterior } from '../../model/posterior.ts';
import { posteriorOf } from '../models/lookup.ts';
import type { Fitted } from '../problem.ts';
import type { Waning } from './scenario.ts';

/** Evenly by rank of the plateau, so that fewer draws still span its distribution; and kept in their stored order. */
export function thinned(draws: Draws, fitted: Fitted, count: number): Draws {
  const plateau = meanAt(posteriorOf(fitted, draws), fitted.model.plateauYears);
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
export function predictionOf(posterior: Posterior, waning: Waning): (time: number) => Prediction {
  const { plateauYears } = posterior;
  if (waning.kind === 'floor' && waning.byYear <= plateauYears) {
    throw new InputError(
      `Waning starts at the plateau, in year ${plateauYears}. Choose a later year for reaching the floor.`,
    );
  }
  const plateau = posterior.centreAt(plateauYears);
  const sds = posterior.scatterAt(plateauYears);
  return (time) => {
    const { floor, left } = waningAt(waning, plateauYears, time);
    if (time < plateauYears) return { means: posterior.centreAt(time), sds: posterior.scatterAt(time) };
    if (left === 1) return { means: plateau, sds };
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
