import type { RandomStream } from '../../math/random.ts';
import type { Draws } from '../draws.ts';
import { DEPARTURE_SIZE, type Basis } from './basis.ts';
import type { Design } from './design.ts';
import type { DrawSink } from './grid.ts';
import type { ScatterNodes } from './scatter-nodes.ts';
import { SCATTER_PARTS, SCATTER_PRIORS } from './scatter-prior.ts';

// The columns of the model's draws, on the fitted scale. Beside those named here there are `borrowed`, the number of
// relevant patients; `departing`, the number who depart from their study; and `studyDiffers`, 0 or 1. An analysis leaves
// out the columns that it fixes at 0.

const numbered = (prefix: string, count: number): string[] => Array.from({ length: count }, (_, k) => `${prefix}${k}`);

export function courseColumns({ courseSize }: Basis): string[] {
  return numbered('course', courseSize);
}

/** The external study's difference from the trial. The first is its level. */
export const STUDY_COLUMNS = numbered('study', DEPARTURE_SIZE);
/** The departing patients' difference from their study. */
export const DEPARTURE_COLUMNS = numbered('departure', DEPARTURE_SIZE);
/** The entries of a `LogScatter`. */
export const SCATTER_COLUMNS = SCATTER_PRIORS.map(({ name }) => `log${name[0].toUpperCase()}${name.slice(1)}`);

/** Room for `count` draws, and a sink that fills it in random order. */
export function collectDraws(
  { basis, external: { patients } }: Design,
  allowsDepartures: boolean,
  scatter: ScatterNodes,
  count: number,
  random: RandomStream,
): { draws: Draws; sink: DrawSink } {
  const draws: Draws = {};
  const add = (names: string[]): Float64Array[] => names.map((name) => (draws[name] = new Float64Array(count)));
  const ofStudy = allowsDepartures ? STUDY_COLUMNS : STUDY_COLUMNS.slice(0, Math.min(1, patients));
  const shared = add([...courseColumns(basis), ...ofStudy]);
  const departure = add(allowsDepartures ? DEPARTURE_COLUMNS : []);
  const logScatters = add(patients > 0 ? SCATTER_COLUMNS : SCATTER_COLUMNS.slice(0, SCATTER_PARTS.length));
  add(allowsDepartures ? ['borrowed', 'departing', 'studyDiffers'] : ['borrowed']);
  const logScatter = new Float64Array(SCATTER_COLUMNS.length);
  const order = random.permutation(count);
  let filled = 0;
  const sink: DrawSink = (coefficients, { node, prior }, _, departing) => {
    const draw = order[filled++];
    scatter.drawAround(node, random, logScatter);
    for (let k = 0; k < shared.length; k++) shared[k][draw] = coefficients.shared[k];
    for (let k = 0; k < departure.length; k++) departure[k][draw] = coefficients.departure[k];
    for (let k = 0; k < logScatters.length; k++) logScatters[k][draw] = logScatter[k];
    draws.borrowed[draw] = prior.studyDiffers ? 0 : patients - departing;
    if (!allowsDepartures) return;
    draws.departing[draw] = departing;
    draws.studyDiffers[draw] = Number(prior.studyDiffers);
  };
  return { draws, sink };
}
