import type { Draws } from '../../../model/draws.ts';
import type { Forecaster } from '../../../model/forecast/forecaster.ts';
import { normalForecaster } from '../../../model/forecast/normal-curve.ts';
import { mixturePosterior } from '../../../model/mixture/posterior.ts';
import type { Grounds } from '../../problem.ts';
import type { NamedMixtureSpec } from './spec.ts';

export function mixtureForecaster({ model, scales, assumptions }: Grounds<NamedMixtureSpec>, draws: Draws): Forecaster {
  return normalForecaster(mixturePosterior(model, scales, draws), assumptions);
}
