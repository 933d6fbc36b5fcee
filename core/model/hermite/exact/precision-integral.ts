import gammaln from '@stdlib/math-base-special-gammaln';
import { LOG_TWO_PI } from '../../../math/normal.ts';
import type { CoefficientPosterior } from '../coefficient-posterior.ts';
import type { Priors } from '../priors.ts';
import { fitGammaAxis, logGammaIntegral, SMALL_SHAPE, walkGammaAxis, type LogIntegrand } from './gamma-axis.ts';

/** A second mode needs some group's residual variance to double; this is the slack allowed on that bound. */
const RIVAL_MARGIN = 4;
const RIVAL_DEPTH = 10;
/** A study whose precision is scaled by this has no say in θ. */
const IGNORED = 1e-30;

/** One study's part in the integral. Real numbers start as NaN: after a 0, V8 would discard its compiled code. */
export class PrecisionAxis {
  statistics: Float64Array;
  /** The precision that this study's data suggest on their own; NaN asks for it to be found. */
  ownTau = NaN;
  /** The exponent of τ in the integrand: the prior's shape plus half the observations. */
  readonly power: number;
  /** That exponent, less about what θ takes from it. */
  readonly shape: number;
  tau = NaN;
  /** The best mode in s = log τ, and the range that holds all modes. */
  centre = NaN;
  from = NaN;
  to = NaN;

  constructor(statistics: Float64Array, observations: number, coefficientsFitted: number, priors: Priors) {
    this.statistics = statistics;
    this.power = priors.gammaShape + observations / 2;
    this.shape = this.power - Math.min(coefficientsFitted, observations / 2) / 2;
  }

  load(statistics: Float64Array, ownTau: number): void {
    this.statistics = statistics;
    this.ownTau = ownTau;
  }
}

/** Called for each cell of a trapezoid walk. The cells of one walk have equal areas. */
export type CellVisitor = (firstTau: number, secondTau: number, logValue: number) => void;

/** Integrates θ and the precision of each of one or two studies out of the likelihood, at one (α, ρ). */
export class PrecisionIntegral {
  private readonly posterior: CoefficientPosterior;
  private readonly first: PrecisionAxis;
  private readonly second: PrecisionAxis | null;
  private readonly gammaRate: number;
  private readonly logPriorConstant: number;
  private readonly hasSmallShape: boolean;
  private hasRivalMode = false;
  private alwaysWalk = false;
  private visitor: CellVisitor | null = null;
  private firstS = NaN;

  constructor(posterior: CoefficientPosterior, priors: Priors, first: PrecisionAxis, second: PrecisionAxis | null) {
    this.posterior = posterior;
    this.first = first;
    this.second = second;
    this.gammaRate = priors.gammaRate;
    this.logPriorConstant = priors.gammaShape * Math.log(priors.gammaRate) - gammaln(priors.gammaShape);
    this.hasSmallShape = Math.min(first.shape, second?.shape ?? Infinity) < SMALL_SHAPE;
  }

  /** The log integral from the height of the mode: usually within 0.1, and careful where it could be far out. */
  quick(): number {
    const estimate = this.locate();
    return this.constant() + (this.hasSmallShape || this.hasRivalMode ? this.integrate(false, null) : estimate);
  }

  careful(alwaysWalk: boolean, visitor: CellVisitor | null = null): number {
    this.locate();
    return this.constant() + this.integrate(alwaysWalk, visitor);
  }

  /** Leaves the posterior of θ conditioned on the most probable precisions. */
  conditionAtMode(): void {
    this.locate();
    this.condition(Math.exp(this.first.centre), this.second ? Math.exp(this.second.centre) : 0);
  }

  private constant(): number {
    return this.constantOf(this.first) + (this.second ? this.constantOf(this.second) : 0);
  }

  private constantOf({ statistics }: PrecisionAxis): number {
    const { length } = statistics;
    return this.logPriorConstant - 0.5 * (statistics[length - 2] + statistics[length - 1] * LOG_TWO_PI);
  }

  /** Finds the modes, and returns the quick estimate from the best. */
  private locate(): number {
    const { first, second } = this;
    first.tau = this.ownTauOf(first);
    if (second) second.tau = this.ownTauOf(second);
    let best = this.climb();
    this.hasRivalMode = false;
    this.recordMode(true, false);

    // When the studies disagree with each other or with the prior, either may be the one whose variance gives way.
    let conflict = this.posterior.priorPenalty() + first.shape * Math.log(first.ownTau / first.tau) + RIVAL_MARGIN;
    if (second) conflict += second.shape * Math.log(second.ownTau / second.tau);
    const mayYield =
      (first.shape * Math.LN2 < conflict ? 1 : 0) | (second && second.shape * Math.LN2 < conflict ? 2 : 0);
    for (let yielding = 1; yielding <= mayYield; yielding++) {
      if (yielding & ~mayYield) continue;
      first.tau = first.ownTau * (yielding & 1 ? IGNORED : 1);
      if (second) second.tau = second.ownTau * (yielding & 2 ? IGNORED : 1);
      const rival = this.climb();
      if (rival < best - RIVAL_DEPTH || !(isElsewhere(first) || (second && isElsewhere(second)))) continue;
      this.hasRivalMode = rival < best + RIVAL_DEPTH;
      this.recordMode(rival > best, this.hasRivalMode);
      best = Math.max(best, rival);
    }
    return best;
  }

  private recordMode(isBest: boolean, keepOthers: boolean): void {
    recordAxisMode(this.first, isBest, keepOthers);
    if (this.second) recordAxisMode(this.second, isBest, keepOthers);
  }

  private ownTauOf(axis: PrecisionAxis): number {
    if (Number.isNaN(axis.ownTau)) {
      const { shape, statistics } = axis;
      // Far above the precision that a curve of zeros would leave, so that the data outweigh the prior.
      const highTau = (1e4 * shape) / (this.gammaRate + statistics[statistics.length - 3] / 2);
      this.posterior.condition(statistics, highTau, statistics, 0);
      this.posterior.findMode();
      axis.ownTau = axis.shape / this.rateOf(axis);
    }
    return axis.ownTau;
  }

  private rateOf(axis: PrecisionAxis): number {
    return this.gammaRate + this.posterior.sumOfSquares(axis.statistics) / 2;
  }

  /** Alternates between θ and the precisions until they settle, and integrates a gamma shape in each precision. */
  private climb(): number {
    const { first, second, posterior } = this;
    for (let iteration = 0; ; iteration++) {
      this.condition(first.tau, second ? second.tau : 0);
      posterior.findMode();
      const firstRate = first.tau * this.rateOf(first);
      const secondRate = second ? second.tau * this.rateOf(second) : 0;
      let unrest = (firstRate - first.shape) ** 2 / first.shape;
      if (second) unrest += (secondRate - second.shape) ** 2 / second.shape;
      const isSettled = !(unrest > 0.1) || iteration === 50;
      let estimate = 0;
      if (isSettled) {
        estimate = posterior.logIntegral() + this.logPowerTerm(first, Math.log(first.tau), first.tau);
        estimate += logGammaIntegral(first.shape, firstRate);
        if (second) {
          estimate += this.logPowerTerm(second, Math.log(second.tau), second.tau);
          estimate += logGammaIntegral(second.shape, secondRate);
        }
      }
      first.tau *= first.shape / firstRate;
      if (second) second.tau *= second.shape / secondRate;
      if (isSettled) return estimate;
    }
  }

  condition(firstTau: number, secondTau: number): void {
    this.posterior.condition(this.first.statistics, firstTau, (this.second ?? this.first).statistics, secondTau);
  }

  private logPowerTerm(axis: PrecisionAxis, s: number, tau: number): number {
    return axis.power * s - this.gammaRate * tau;
  }

  private integrate(alwaysWalk: boolean, visitor: CellVisitor | null): number {
    this.alwaysWalk = alwaysWalk || this.hasRivalMode || visitor !== null;
    this.visitor = visitor;
    return this.integrateAxis(this.first, this.alongFirst);
  }

  private integrateAxis(axis: PrecisionAxis, logIntegrand: LogIntegrand): number {
    if (!this.alwaysWalk && axis.shape >= SMALL_SHAPE) {
      const fitted = fitGammaAxis(logIntegrand, axis.centre, axis.shape);
      if (!Number.isNaN(fitted)) return fitted;
    }
    // No mode is narrower than 1/√power, so this step resolves them all.
    return walkGammaAxis(logIntegrand, axis.centre, 1.4 / Math.sqrt(axis.power + 1.5), axis.from, axis.to);
  }

  private readonly alongFirst = (s: number): number => {
    this.firstS = s;
    this.first.tau = Math.exp(s);
    return this.second ? this.integrateAxis(this.second, this.alongSecond) : this.cell(0, 0);
  };

  private readonly alongSecond = (s: number): number => {
    const tau = Math.exp(s);
    return this.cell(tau, this.logPowerTerm(this.second as PrecisionAxis, s, tau));
  };

  private cell(secondTau: number, secondTerm: number): number {
    const { first } = this;
    this.condition(first.tau, secondTau);
    const logValue = this.posterior.logIntegral() + this.logPowerTerm(first, this.firstS, first.tau) + secondTerm;
    this.visitor?.(first.tau, secondTau, logValue);
    return logValue;
  }
}

function isElsewhere(axis: PrecisionAxis): boolean {
  return Math.abs(Math.log(axis.tau) - axis.centre) * Math.sqrt(axis.shape) > 2;
}

function recordAxisMode(axis: PrecisionAxis, isBest: boolean, keepOthers: boolean): void {
  const s = Math.log(axis.tau);
  if (isBest) axis.centre = s;
  axis.from = keepOthers ? Math.min(axis.from, s) : s;
  axis.to = keepOthers ? Math.max(axis.to, s) : s;
}
