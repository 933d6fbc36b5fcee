// The long-run part of the scatter decides how odd a patient must be to depart, so the posterior is summed over it on a
// line of nodes. In the other directions, a normal approximation gives each draw its own scatter.
import { diagonalIndex, triangleIndex } from '../../math/cholesky.ts';
import { log } from '../../math/elementary.ts';
import { logSumExp } from '../../math/log-sum.ts';
import { logNormalDensity } from '../../math/normal.ts';
import type { RandomStream } from '../../math/random.ts';
import { drawScatters } from './mixture.kernel.ts';
import { ScatterLine, type ScatterFit } from './scatter-line.ts';
import type { LogScatter } from './scatter-prior.ts';

/** In SDs of the normal approximation. */
const NODES = [-3, -1.5, 0, 1.5, 3];
/** Beyond this many external patients the nodes lie so close that one will do. */
export const MOST_PATIENTS_WITH_NODES = 100;

export interface ScatterNodes {
  nodes: LogScatter[];
  /** How much of the space each node stands for, up to a constant. */
  logVolumes: number[];
  /** The scatters of some draws that belong to a node, a row for each. */
  drawAround(node: number, count: number, random: RandomStream): Float64Array;
}

/** Of the normal approximation, up to a constant. */
function logDensity({ mode, factor }: ScatterFit, point: LogScatter): number {
  let sum = 0;
  for (let j = 0; j < mode.length; j++) {
    let score = 0;
    for (let i = j; i < mode.length; i++) score += factor[triangleIndex(i, j)] * (point[i] - mode[i]);
    sum += log(factor[diagonalIndex(j)]) - (score * score) / 2;
  }
  return sum;
}

function nodesAlong(fit: ScatterFit, places: readonly number[]): ScatterNodes {
  const line = new ScatterLine(fit);
  const spacing = places.length > 1 ? places[1] - places[0] : 0;
  return {
    nodes: places.map((place) => line.at(place)),
    logVolumes: places.map(() => (spacing > 0 ? log(spacing) + logNormalDensity(0) : 0) - logDensity(fit, fit.mode)),
    drawAround: (node, count, random) => random.lend((state) => drawScatters(fit, places[node], spacing, count, state)),
  };
}

/** A fit, and perhaps a second mode that the line through the first would miss. */
export type ScatterModes = ScatterFit & { rival?: ScatterFit };

export function scatterNodes(fit: ScatterModes, externalPatients: number): ScatterNodes {
  const line = nodesAlong(fit, externalPatients > MOST_PATIENTS_WITH_NODES ? [0] : NODES);
  const { rival } = fit;
  if (!rival) return line;
  const other = nodesAlong(rival, [0]);
  // Where the two overlap, each takes the share that its own density has, so that nothing is counted twice.
  const shared = (own: ScatterFit, { nodes, logVolumes }: ScatterNodes): number[] =>
    nodes.map(
      (node, k) => logVolumes[k] + logDensity(own, node) - logSumExp([logDensity(fit, node), logDensity(rival, node)]),
    );
  return {
    nodes: [...line.nodes, ...other.nodes],
    logVolumes: [...shared(fit, line), ...shared(rival, other)],
    drawAround: (node, count, random) =>
      node < line.nodes.length ? line.drawAround(node, count, random) : other.drawAround(0, count, random),
  };
}
