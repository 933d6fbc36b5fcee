// Few patients far from their study look much like many near it. Drawing who departs, and then the rate, creeps along
// that ridge; these Metropolis steps travel it with who departs summed out.
import { solveLower, solveUpper, triangleIndex } from '../../math/cholesky.ts';
import { addMultiple } from '../../math/vectors.ts';
import { exp, log, pow, square } from '../../math/elementary.ts';
import type { RandomStream } from '../../math/random.ts';
import type { CrossProducts, Group } from './cross-products.ts';
import type { Coefficients } from './draw-coefficients.ts';
import { byStudy, emptyDepartureEvidence, gatherGroup } from './evidence.ts';
import type { Cell } from './grid.ts';
import type { NormalPrior } from './normal-integral.ts';
import type { RatePrior } from './priors.ts';

/** A point near a draw: the log odds of departing, and the log of a factor on the draw's departure. */
export interface RidgePoint {
  logOdds: number;
  logStretch: number;
}

const STEPS = 6;
/** A step's SD is spread evenly in its logarithm between these, which suits a ridge of any length without tuning. */
const SHORTEST_STEP = 0.2;
const LONGEST_STEP = 4;

const rateOf = (logOdds: number): number => 1 / (1 + exp(-logOdds));
/** log(1 + exp(x)), without overflow. */
const softPlus = (x: number): number => (x > 35 ? x : log(1 + exp(x)));

/** Logarithms are slow, so the terms are multiplied until the product grows large. */
function sumSoftPlus(values: Float64Array): number {
  let sum = 0;
  let product = 1;
  for (let i = 0; i < values.length; i++) {
    if (values[i] > 35) sum += values[i];
    else product *= 1 + exp(values[i]);
    if (product < 1e250) continue;
    sum += log(product);
    product = 1;
  }
  return sum + log(product);
}

/** The posterior around one draw. The shared coefficients move with the point, to keep the external study's mean. */
export class Ridge {
  /** For each patient, the parts of the log likelihood ratio for departing. */
  private readonly fits: Float64Array;
  private readonly shifts: Float64Array;
  private readonly costs: Float64Array;
  private readonly ratePrior: RatePrior;
  private startRate = 0;
  private departureSize = 0;
  private departureSquares = 0;
  /** The shared coefficients' distance from their fit with nobody departing, and its change with the shift, in SDs. */
  private distance = new Float64Array();
  private distancePerShift: Float64Array = new Float64Array();

  constructor(patients: number, ratePrior: RatePrior) {
    this.fits = new Float64Array(patients);
    this.shifts = new Float64Array(patients);
    this.costs = new Float64Array(patients);
    this.ratePrior = ratePrior;
  }

  centreOn(cell: Cell, everyone: Group, prior: NormalPrior, draw: Coefficients, logOdds: number): void {
    const { factor, score, size, products } = cell;
    const { shared, departure } = draw;
    const rows = prior.sds.length;
    this.startRate = rateOf(logOdds);
    this.departureSize = rows;
    this.departureSquares = prior.sds.reduce((sum, sd, k) => sum + square(departure[k] / sd), 0);
    this.distance = score.map((value, j) => {
      let sum = -value;
      for (let i = j; i < size; i++) sum += factor[triangleIndex(i, j)] * shared[i];
      return sum;
    });
    const gathered = emptyDepartureEvidence(products);
    gatherGroup(cell, everyone, rows, gathered);
    this.distancePerShift = new Float64Array(size);
    for (let row = 0; row < rows; row++)
      addMultiple(this.distancePerShift, gathered.overlap, departure[row], row * size);
    solveLower(factor, size, this.distancePerShift);
    const sharedPerShift = this.distancePerShift.slice();
    solveUpper(factor, size, sharedPerShift);
    this.weighPatients(products, departure, byStudy(cell, shared), byStudy(cell, sharedPerShift));
  }

  /** Most of a large study's time is spent here. A departure's size is a multiple of three, so rows go three at a time. */
  private weighPatients(
    { width, departureFrom, blocks, studyOf }: CrossProducts,
    departure: Float64Array,
    drawnByStudy: readonly Float64Array[],
    perShiftByStudy: readonly Float64Array[],
  ): void {
    const { fits, shifts, costs, departureSize } = this;
    for (let patient = 0; patient < blocks.length; patient++) {
      const block = blocks[patient];
      const drawn = drawnByStudy[studyOf[patient]];
      const perShift = perShiftByStudy[studyOf[patient]];
      let fit = 0;
      let shift = 0;
      let cost = 0;
      for (let row = 0; row < departureSize; row += 3) {
        const a = departure[row];
        const b = departure[row + 1];
        const c = departure[row + 2];
        let at = row * width;
        for (let column = 0; column < width - 1; column++, at++) {
          const along = a * block[at] + b * block[at + width] + c * block[at + 2 * width];
          fit -= along * drawn[column];
          shift += along * perShift[column];
        }
        fit += a * block[at] + b * block[at + width] + c * block[at + 2 * width];
        at = row * width + departureFrom;
        for (let k = 0; k < departureSize; k++, at++)
          cost += departure[k] * (a * block[at] + b * block[at + width] + c * block[at + 2 * width]);
      }
      fits[patient] = fit;
      shifts[patient] = shift;
      costs[patient] = cost / 2;
    }
  }

  /** How far the study's mean departure has moved from the draw's, in units of the draw's departure. */
  private shiftAt({ logOdds, logStretch }: RidgePoint): number {
    return rateOf(logOdds) * exp(logStretch) - this.startRate;
  }

  /** For each patient, the log odds that they depart, given the point. */
  fillLogOdds(point: RidgePoint, into: Float64Array): void {
    const stretch = exp(point.logStretch);
    const shift = this.shiftAt(point);
    const { fits, shifts, costs } = this;
    for (let i = 0; i < into.length; i++)
      into[i] = point.logOdds + stretch * (fits[i] + shift * shifts[i] - stretch * costs[i]);
  }

  /** The log density of the data and the shared coefficients, less its peak with nobody departing. */
  logFit(point: RidgePoint, scratch: Float64Array): number {
    this.fillLogOdds(point, scratch);
    let sum = -scratch.length * softPlus(point.logOdds);
    sum += sumSoftPlus(scratch);
    const shift = this.shiftAt(point);
    return this.distance.reduce((rest, value, j) => rest - square(value - shift * this.distancePerShift[j]) / 2, sum);
  }

  /** Includes the Jacobians of the log odds and of the stretch. */
  private logPrior({ logOdds, logStretch }: RidgePoint): number {
    const { departing, following } = this.ratePrior;
    const ofRate = -departing * softPlus(-logOdds) - following * softPlus(logOdds);
    return ofRate + this.departureSize * logStretch - (exp(2 * logStretch) * this.departureSquares) / 2;
  }

  /** Most steps move the rate and keep the variance between the two groups. Every third moves the stretch alone. */
  travel(logOdds: number, random: RandomStream, scratch: Float64Array): RidgePoint {
    const logVariance = (odds: number): number => -softPlus(odds) - softPlus(-odds);
    let point = { logOdds, logStretch: 0 };
    let height = this.logFit(point, scratch) + this.logPrior(point);
    for (let k = 0; k < STEPS; k++) {
      const step = SHORTEST_STEP * pow(LONGEST_STEP / SHORTEST_STEP, random.uniform()) * random.normal();
      const next = { ...point };
      if (k % 3 !== 1) {
        next.logOdds += step;
        next.logStretch += (logVariance(point.logOdds) - logVariance(next.logOdds)) / 2;
      } else next.logStretch += step / 4;
      const nextHeight = this.logFit(next, scratch) + this.logPrior(next);
      if (log(random.uniform()) < nextHeight - height) {
        point = next;
        height = nextHeight;
      }
    }
    return point;
  }
}
