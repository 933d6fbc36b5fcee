import { InputError } from '../../errors.ts';
import { log, pow } from '../../math/elementary.ts';
import { normalCdf } from '../../math/normal.ts';
import { joinDraws, type Draws } from '../../model/draws.ts';
import { curveMeanAt, type Posterior } from '../../model/posterior.ts';
import type { Transform } from '../../model/transforms.ts';
import { posteriorOf } from '../models/lookup.ts';
import type { Fitted } from '../problem.ts';
import type { Side } from './fields.ts';
import type { Scenario } from './scenario.ts';

/** Evenly by rank of the plateau, so that fewer draws still span its distribution; and kept in their stored order. */
export function thinned(draws: Draws, fitted: Fitted, count: number): Draws {
  const plateau = curveMeanAt(posteriorOf(fitted, draws), fitted.model.plateauYears);
  const ranked = [...plateau.keys()].sort((a, b) => plateau[a] - plateau[b]);
  return joinDraws(
    [draws],
    Int32Array.from({ length: count }, (_, k) => ranked[Math.floor(((k + 0.5) * ranked.length) / count)]).sort(),
  );
}

/** For each draw at one time: the centre and the SD of patients' values on the modelled scale, and their arithmetic mean. */
export interface Prediction {
  transform: Transform;
  centres: Float64Array;
  sds: Float64Array;
  means: Float64Array;
}

type Spread = Pick<Prediction, 'centres' | 'sds'>;

/** Every patient moves towards one level, with `left` of their distance still to go. A draw that is past it stays. */
function towards(level: number, sign: number, left: number, { centres, sds }: Spread): Spread {
  const moves = (draw: number): boolean => sign * (centres[draw] - level) > 0;
  return {
    centres: centres.map((centre, draw) => (moves(draw) ? level + left * (centre - level) : centre)),
    sds: sds.map((sd, draw) => (moves(draw) ? left * sd : sd)),
  };
}

/** Every patient moves back to where they started. A draw that has not fallen from its start stays. */
function backUp(start: Spread, left: number, { centres, sds }: Spread): Spread {
  const between =
    (from: Float64Array) =>
    (value: number, draw: number): number =>
      centres[draw] < start.centres[draw] ? from[draw] + left * (value - from[draw]) : value;
  return { centres: centres.map(between(start.centres)), sds: sds.map(between(start.sds)) };
}

/** What becomes of the plateau's values at a later time. Undefined when nothing wanes. */
function waningOf(
  posterior: Posterior,
  { waning, waningDirection }: Scenario,
): ((time: number, plateau: Spread) => Spread) | undefined {
  const { plateauYears, transform } = posterior;
  const isUp = waningDirection === 'up';
  if (waning.kind === 'none') return undefined;
  if (waning.kind === 'percent') {
    const leftAt = (time: number): number => pow(1 - waning.percentPerYear / 100, time - plateauYears);
    const start = { centres: posterior.centreAt(0), sds: posterior.scatterAt(0) };
    if (isUp) return (time, plateau) => backUp(start, leftAt(time), plateau);
    if (!transform.isRatio) return (time, plateau) => towards(0, 1, leftAt(time), plateau);
    return (time, { centres, sds }) => ({ centres: centres.map((centre) => centre + log(leftAt(time))), sds });
  }
  const { floor, byYear } = waning;
  if (byYear <= plateauYears)
    throw new InputError('Waning starts at the plateau. Choose a later time for reaching the level.');
  if (transform.isRatio && floor <= 0)
    throw new InputError('On the log scale no value reaches zero. Choose a level above zero to wane to.');
  return (time, plateau) =>
    towards(
      transform.toModelled(floor),
      isUp ? -1 : 1,
      Math.max(0, (byYear - time) / (byYear - plateauYears)),
      plateau,
    );
}

/**
 * Waning acts on each patient, so the scatter shrinks with the mean. Left as it is, it would keep many patients
 * above a low threshold for ever.
 */
export function predictionOf(posterior: Posterior, scenario: Scenario): (time: number) => Prediction {
  const { plateauYears, transform } = posterior;
  const predict = (spread: Spread): Prediction => ({
    ...spread,
    transform,
    means: transform.meansOf(spread.centres, () => spread.sds),
  });
  const fittedAt = (time: number): Prediction =>
    predict({ centres: posterior.centreAt(time), sds: posterior.scatterAt(time) });
  const plateau = fittedAt(plateauYears);
  const wane = waningOf(posterior, scenario);
  return (time) => {
    if (time < plateauYears) return fittedAt(time);
    return wane && time > plateauYears ? predict(wane(time, plateau)) : plateau;
  };
}

/** For each draw, the share of patients whose value is on that side of the level. */
export function sharesBeyond(
  { transform, centres, sds }: Prediction,
  level: number,
  side: Side = 'above',
): Float64Array {
  const modelled = transform.toModelled(level);
  // Every value on the log scale is above a level of zero or less.
  if (modelled === -Infinity) return centres.map(() => Number(side === 'above'));
  return centres.map((centre, draw) => {
    const margin = side === 'above' ? centre - modelled : modelled - centre;
    return sds[draw] > 0 ? normalCdf(margin / sds[draw]) : Number(margin > 0);
  });
}
