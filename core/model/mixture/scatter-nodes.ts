// The long-run part of the scatter decides how odd a patient must be to depart, so the posterior is summed over it on a
// line of nodes. In the other directions, a normal approximation gives each draw its own scatter.
import { diagonalIndex, solveUpper, solveWithCholesky, triangleIndex } from '../../math/cholesky.ts';
import { dot } from '../../math/dot.ts';
import { exp, log } from '../../math/elementary.ts';
import { logSumExp } from '../../math/log-sum.ts';
import { logNormalDensity } from '../../math/normal.ts';
import type { RandomStream } from '../../math/random.ts';
import type { ScatterFit } from './scatter-mode.ts';
import { SCATTER_PARTS, TERMS_OF_PARTS, type LogScatter } from './scatter-prior.ts';

/** In SDs of the normal approximation. */
const NODES = [-3, -1.5, 0, 1.5, 3];
/** Beyond this many external patients the nodes lie so close that one will do. */
export const MOST_PATIENTS_WITH_NODES = 100;
const GROWTH = SCATTER_PARTS.indexOf('growth');
/** The variances that do not grow. The data fix their sum far better than any one of them. */
const STEADY = (['level', 'slow', 'fast', 'noise'] as const).map((part) => SCATTER_PARTS.indexOf(part));

export interface ScatterNodes {
  nodes: LogScatter[];
  /** How much of the space each node stands for, up to a constant. */
  logVolumes: number[];
  /** Fills `into` with the scatter of one draw that belongs to a node. */
  drawAround(node: number, random: RandomStream, into: LogScatter): void;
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
  const { mode, factor } = fit;
  const size = mode.length;
  const longRun = mode.map((_, k) => Number(TERMS_OF_PARTS.external[GROWTH].includes(k)));
  const covariances = solveWithCholesky(factor, longRun);
  const sd = Math.sqrt(dot(covariances, longRun, size));
  const direction = covariances.map((covariance) => covariance / sd);
  const spacing = places.length > 1 ? places[1] - places[0] : 0;
  // In the logarithms, the normal approximation would let one steady variance soar as another fell. Each draw is
  // rescaled so that the variance of the trial's values has the approximation that is linear in its own logarithm.
  const variances = mode.map((value, k) => (STEADY.includes(k) ? exp(value) : 0));
  const steady = variances.reduce((sum, variance) => sum + variance, 0);
  const toPoint = (offset: LogScatter): LogScatter => {
    const wanted = log(steady) + dot(variances, offset, size) / steady;
    for (let k = 0; k < size; k++) offset[k] += mode[k];
    let sum = 0;
    for (const k of STEADY) sum += exp(offset[k]);
    const excess = log(sum) - wanted;
    for (const k of STEADY) offset[k] -= excess;
    return offset;
  };
  return {
    nodes: places.map((place) => toPoint(direction.map((step) => place * step))),
    logVolumes: places.map(() => (spacing > 0 ? log(spacing) + logNormalDensity(0) : 0) - logDensity(fit, mode)),
    drawAround(node, random, into) {
      for (let k = 0; k < size; k++) into[k] = random.normal();
      solveUpper(factor, size, into);
      if (spacing > 0) {
        const move = places[node] + spacing * (random.uniform() - 0.5) - dot(into, longRun, size) / sd;
        for (let k = 0; k < size; k++) into[k] += move * direction[k];
      }
      toPoint(into);
    },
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
    drawAround: (node, random, into) =>
      node < line.nodes.length ? line.drawAround(node, random, into) : other.drawAround(0, random, into),
  };
}
