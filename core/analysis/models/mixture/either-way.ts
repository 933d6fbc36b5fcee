import { summarise } from '../../../math/summary.ts';
import type { Draws } from '../../../model/draws.ts';
import type { Departures } from '../../result.ts';
import { mixtureForecaster } from './forecaster.ts';
import type { MixtureProblem } from './spec.ts';

/** Fewer would not settle a mean. */
const FEWEST_DRAWS = 50;

/** The headline of the draws in which some of the trial departs, and of the rest. Undefined if either is all but ruled out. */
export function headlineEitherWay(problem: MixtureProblem, draws: Draws): Departures['eitherWay'] {
  if (!draws.trialShare) return undefined;
  const forecaster = mixtureForecaster(problem, draws);
  const [means] = forecaster.forecast({ times: problem.reportYears.slice(-1) }).means;
  const [departs, stays] = [true, false].map((isDeparting) =>
    means.filter((_, k) => draws.trialShare[forecaster.usualDraws[k]] > 0 === isDeparting),
  );
  if (Math.min(departs.length, stays.length) < FEWEST_DRAWS) return undefined;
  return { departs: summarise(departs), stays: summarise(stays) };
}
