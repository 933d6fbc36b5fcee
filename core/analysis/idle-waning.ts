import { mean } from '../math/summary.ts';
import { message, type Message } from '../messages/message.ts';
import type { DirectedWaning } from '../model/forecast/assumptions.ts';
import { spreadDraws, type Forecaster } from '../model/forecast/forecaster.ts';
import { forecasterOf } from './models/lookup.ts';
import { horizonOf } from './times.ts';
import type { Findings } from './warnings.ts';

/** Waning does next to nothing if it moves the patients by less than this share of the SD between them. */
const TELLING_MOVE = 0.02;
const JUDGING_DRAWS = 200;
const NO_WANING: DirectedWaning = { waning: { kind: 'none' }, isUp: false };

/** A warning, if there is waning and it changes next to nothing by the horizon. */
export function idleWaningOf(forecaster: Forecaster, horizonYears: number): Message | undefined {
  const { posterior, assumptions } = forecaster;
  if (!assumptions.waning) return undefined;
  if (horizonYears <= posterior.plateauYears) return message('waning-idle', { cause: 'horizon' });
  const question = { times: [horizonYears], draws: spreadDraws(posterior, JUDGING_DRAWS) };
  const waned = forecaster.forecast(question);
  const { centres, sds } = forecaster.forecast({ ...question, waning: NO_WANING });
  if (Math.abs(mean(waned.centres[0]) - mean(centres[0])) > TELLING_MOVE * mean(sds[0])) return undefined;
  const { waning, isUp } = assumptions.waning;
  return message('waning-idle', { cause: waning.kind === 'floor' ? 'level' : isUp ? 'up' : 'down' });
}

/** The same of a run's own waning. */
export function idleWaning({ plan, problem, fit }: Findings): Message | undefined {
  if (!problem.assumptions.waning) return undefined;
  return idleWaningOf(forecasterOf(problem, fit.draws[plan.analysis ?? 'averaged']), horizonOf(plan));
}
