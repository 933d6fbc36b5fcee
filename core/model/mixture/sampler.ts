import { categorical } from '../../math/categorical.ts';
import { addMultiple } from '../../math/dot.ts';
import { exp, log } from '../../math/elementary.ts';
import { normaliseLogWeights } from '../../math/log-sum.ts';
import type { RandomStream } from '../../math/random.ts';
import { sumOf } from '../../math/summary.ts';
import { DEPARTURE_SIZE } from './basis.ts';
import { sumBlocks } from './cross-products.ts';
import {
  departureEvidence,
  drawCoefficients,
  emptyCoefficients,
  emptyDepartureEvidence,
  emptyPosterior,
  integrate,
  type Coefficients,
  type DepartureEvidence,
} from './evidence.ts';
import type { Cell, DrawSink, Grid } from './grid.ts';
import { logDeparturePrior, type NormalPrior } from './priors.ts';
import { Ridge, type RidgePoint } from './ridge.ts';

/** A Markov chain over who departs, for studies too large to list every set. */
export class DepartureChain {
  readonly departs: Uint8Array;
  departing: number;
  /** Each patient's probability of following their study, given the rest of the last sweep. */
  readonly following: Float64Array;
  cell: Cell;
  private prior: NormalPrior;
  private readonly grid: Grid;
  private readonly random: RandomStream;
  /** For each scatter, the sum of the departing patients' blocks, and of everyone's. */
  private blocks: Float64Array[];
  private readonly totals: Float64Array[];
  private readonly evidence: DepartureEvidence;
  private readonly posterior = emptyPosterior(DEPARTURE_SIZE);
  readonly coefficients: Coefficients;
  private readonly ridge: Ridge;
  private point: RidgePoint = { logOdds: 0, logStretch: 0 };
  /** Room for a number for each patient. */
  private readonly logOdds: Float64Array;

  constructor(grid: Grid, start: Uint8Array, random: RandomStream) {
    this.grid = grid;
    this.random = random;
    this.departs = start.slice();
    this.departing = sumOf(start);
    this.following = new Float64Array(grid.patients);
    this.logOdds = new Float64Array(grid.patients);
    this.ridge = new Ridge(grid.patients, grid.ratePrior);
    this.blocks = grid.nodes.map((products) => sumBlocks(products, start));
    this.totals = grid.nodes.map((products) => sumBlocks(products, new Uint8Array(grid.patients).fill(1)));
    this.cell = grid.cells[grid.cells.length >> 1];
    this.prior = grid.departurePriors[0];
    this.evidence = emptyDepartureEvidence(grid.nodes[0]);
    this.coefficients = emptyCoefficients(grid.nodes[0]);
  }

  /** One sweep, which hands `count` draws of the coefficients to the sink. */
  sweep(count = 0, sink?: DrawSink): void {
    if (this.grid.nodes.length > 1) this.drawScatter();
    this.drawPriorsAndSide();
    const { cell, evidence, posterior, coefficients } = this;
    this.weigh(cell, this.blocks[cell.node], this.prior);
    for (let draw = 0; draw < Math.max(1, count); draw++) {
      drawCoefficients(cell, evidence, posterior, this.random, coefficients);
      if (draw < count) sink?.(coefficients, cell, this.departs, this.departing);
    }
    this.drawDepartures();
  }

  /**
   * How well the last sweep's departure and rate explain the data, with who departs summed out, on the scale of a cell's
   * `logWeight`. It is less Schwarz's penalty for those parameters, and right on average over the sweeps.
   */
  penalisedLogWeight(): number {
    const { logWeight, size } = this.cell;
    const penalty = ((this.prior.sds.length + 1) * log(this.grid.patients)) / 2;
    return logWeight + size / 2 + this.ridge.logFit(this.point, this.logOdds) - penalty;
  }

  private weigh(cell: Cell, block: Float64Array, prior: NormalPrior): number {
    const { information, pull } = departureEvidence(cell, block, prior.sds.length, this.evidence);
    return cell.logWeight + integrate(information, pull, prior, this.posterior);
  }

  private pick(logWeights: number[]): number {
    return categorical(normaliseLogWeights(logWeights))(this.random);
  }

  private drawScatter(): void {
    const cells = this.grid.cells.filter(({ prior }) => prior === this.cell.prior);
    this.cell = cells[this.pick(cells.map((cell) => this.weigh(cell, this.blocks[cell.node], this.prior)))];
  }

  /**
   * With the coefficients integrated out, draws the priors, and whether the two groups swap. Which of them follows the
   * trial is the posterior's second mode, and changing one patient at a time would seldom reach it.
   */
  private drawPriorsAndSide(): void {
    const { grid } = this;
    const { node } = this.cell;
    const cells = grid.cells.filter((cell) => cell.node === node);
    const sides = [
      { block: this.blocks[node], departing: this.departing },
      { block: this.othersBlock(node), departing: grid.patients - this.departing },
    ];
    const logWeights: number[] = [];
    for (const { block, departing } of sides) {
      const logPrior = logDeparturePrior(grid.ratePrior, grid.patients, departing);
      for (const cell of cells) {
        const { information, pull } = departureEvidence(cell, block, DEPARTURE_SIZE, this.evidence);
        for (const prior of grid.departurePriors)
          logWeights.push(logPrior + cell.logWeight + integrate(information, pull, prior, this.posterior));
      }
    }
    const picked = this.pick(logWeights);
    this.prior = grid.departurePriors[picked % grid.departurePriors.length];
    this.cell = cells[Math.floor(picked / grid.departurePriors.length) % cells.length];
    if (picked < logWeights.length / 2) return;
    this.blocks = this.blocks.map((_, k) => this.othersBlock(k));
    this.departing = grid.patients - this.departing;
    for (let patient = 0; patient < grid.patients; patient++) this.departs[patient] ^= 1;
  }

  private othersBlock(node: number): Float64Array {
    const block = this.totals[node].slice();
    addMultiple(block, this.blocks[node], -1);
    return block;
  }

  private drawDepartures(): void {
    const { grid, random, departs, cell, ridge, logOdds } = this;
    // Under a prior near 0 or 1, a gamma draw can underflow.
    const logGamma = (shape: number): number => log(random.gamma(shape + 1)) + log(random.uniform()) / shape;
    const logRateOdds =
      logGamma(grid.ratePrior.departing + this.departing) -
      logGamma(grid.ratePrior.following + grid.patients - this.departing);
    ridge.centreOn(cell, this.totals[cell.node], this.prior, this.coefficients, logRateOdds);
    this.point = ridge.travel(logRateOdds, random, logOdds);
    ridge.fillLogOdds(this.point, logOdds);
    for (let patient = 0; patient < grid.patients; patient++) {
      const probability = 1 / (1 + exp(-logOdds[patient]));
      this.following[patient] = 1 - probability;
      const change = Number(random.uniform() < probability) - departs[patient];
      if (change === 0) continue;
      departs[patient] += change;
      this.departing += change;
      for (let node = 0; node < grid.nodes.length; node++)
        addMultiple(this.blocks[node], grid.nodes[node].blocks[patient], change);
    }
  }
}
