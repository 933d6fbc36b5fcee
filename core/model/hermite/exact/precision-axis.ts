import { log } from '../../../math/elementary.ts';
import type { Priors } from '../priors.ts';

/**
 * One study's precision τ = 1/σ², as an axis of the integral over the precisions.
 * Real numbers start as NaN: after a 0, V8 would discard its compiled code.
 */
export class PrecisionAxis {
  statistics: Float64Array;
  /** The precision that this study's data suggest on their own; NaN asks for it to be found. */
  ownTau = NaN;
  /** The exponent of τ in the integrand: the prior's shape plus half the observations. */
  readonly power: number;
  /** The exponent that is left, roughly, once θ is integrated out: each coefficient that the study fits costs a half. */
  readonly shape: number;
  /** Where the search or the integral now stands. */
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

  /** Whether `tau` lies more than two standard deviations from the best mode so far. */
  isAtAnotherMode(): boolean {
    return Math.abs(log(this.tau) - this.centre) * Math.sqrt(this.shape) > 2;
  }

  /** Notes that `tau` is at a mode. */
  recordMode(isBest: boolean, keepOthers: boolean): void {
    const s = log(this.tau);
    if (isBest) this.centre = s;
    this.from = keepOthers ? Math.min(this.from, s) : s;
    this.to = keepOthers ? Math.max(this.to, s) : s;
  }
}
