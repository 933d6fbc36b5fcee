// Whether a model's shares of patients match those that the trial saw.
import { mean, quantiles, sumOf } from '../math/summary.ts';
import type { Forecaster } from '../model/forecast/forecaster.ts';
import type { ObservedShare } from './observed-shares.ts';

export interface CheckedShare extends ObservedShare {
  /** Of all the trial's patients, at or above the level. */
  predicted: { mean: number; lower: number; upper: number };
}

export type ShareCheck = CheckedShare[];

/** Enough for a share to the nearest percent. */
export const SHARE_DRAWS = 500;

export function checkShares(forecaster: Forecaster, observed: readonly ObservedShare[]): ShareCheck {
  const times = [...new Set(observed.map(({ year }) => year))];
  const levels = [...new Set(observed.map(({ cut }) => cut))];
  const { below } = forecaster.forecast({ times, levels });
  return observed.map((share) => {
    const above = below[times.indexOf(share.year)][levels.indexOf(share.cut)].map((part) => 1 - part);
    const [lower, upper] = quantiles(above, [0.025, 0.975]);
    return { ...share, predicted: { mean: mean(above), lower, upper } };
  });
}

/** A smaller gap changes no decision, however many patients show it. */
const LEAST_GAP = 0.05;
/**
 * The gap that chance allows at one time, in binomial standard errors. A curve that is fitted to the same patients
 * leaves only about 0.6 of that error (Lilliefors), so these are about 2, 2.5 and 5 of its own. The response level was
 * named beforehand, and need not allow for being one of several.
 */
const ALLOWED_ERRORS = { ofResponse: 1.25, ofLevel: 1.55, ofOneTime: 3.1 };
/** How the gaps at two times go together, since the patients are the same. */
const CORRELATION = 0.22;
/** This much of the allowed gap must remain when those who had left are counted at their last values. */
const WITH_LEAVERS = 0.75;

/** The observed share less the predicted, over some times at one level. It is 0 where chance or leavers could explain it. */
function gapOver(shares: ShareCheck, errors: number): number {
  const total = (of: (share: CheckedShare) => number): number => sumOf(shares.map(of));
  const seen = total((share) => share.seen);
  const predicted = total((share) => share.seen * share.predicted.mean) / seen;
  const gap = total(({ above }) => above) / seen - predicted;
  const ofAll =
    total((share) => share.above + share.leftAbove - (share.seen + share.left) * share.predicted.mean) /
    total((share) => share.seen + share.left);
  const middle = predicted + gap / 2;
  const variance = (middle * (1 - middle) * (1 + CORRELATION * (shares.length - 1))) / seen;
  const allowed = Math.max(LEAST_GAP, errors * Math.sqrt(variance));
  return Math.abs(gap) > allowed && Math.sign(gap) * ofAll > WITH_LEAVERS * allowed ? gap : 0;
}

/**
 * The shares that miss: those on the side that their level misses on over all the times, and any that is far out by
 * itself. The widest miss is first.
 */
export function missedShares(check: ShareCheck = []): ShareCheck {
  const { ofResponse, ofLevel, ofOneTime } = ALLOWED_ERRORS;
  const ownGap = ({ above, seen, predicted }: CheckedShare): number => above / seen - predicted.mean;
  return [...Map.groupBy(check, ({ level }) => level).values()]
    .flatMap((shares) => {
      const side = Math.sign(gapOver(shares, shares[0].isResponseLevel ? ofResponse : ofLevel));
      return shares.filter((share) => side * ownGap(share) >= LEAST_GAP || gapOver([share], ofOneTime) !== 0);
    })
    .sort((a, b) => Math.abs(ownGap(b)) - Math.abs(ownGap(a)));
}
