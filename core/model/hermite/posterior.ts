import { exp } from '../../math/elementary.ts';
import { countDraws, type Draws } from '../draws.ts';
import type { Posterior, World } from '../posterior.ts';
import { scaleOf, type ScaleSpecs } from '../scale.ts';
import { curveAt } from './curve.ts';
import { trendOf } from './draws.ts';
import type { Model } from './model.ts';
import { drawErrors } from './simulate-patient.ts';

/** The other coefficients are slopes or shifts, which have no origin. */
const LEVELS = new Set(['mu0', 'mu1', 'mu2']);

/** origin + factor × each value. A plain loop is ten times as fast as a typed array's `map`. */
function rescaled(values: Float64Array, origin: number, factor: number): Float64Array {
  const out = new Float64Array(values.length);
  for (let i = 0; i < out.length; i++) out[i] = origin + factor * values[i];
  return out;
}

export function hermitePosterior({ curve, shares }: Model, scales: ScaleSpecs, draws: Draws): Posterior {
  const internal = scaleOf(scales.internal);
  const external = scaleOf(scales.external);
  const scatter = rescaled(draws.sigmaInternal, 0, internal.width(1));

  function parameters(): Draws {
    const coefficients = curve.coefficients.map((name): [string, Float64Array] => [
      name,
      rescaled(draws[name], LEVELS.has(name) ? internal.level(0) : 0, internal.change(1)),
    ]);
    const sigmaExternal = rescaled(draws.sigmaExternal, 0, external.width(1));
    for (let draw = 0; draw < sigmaExternal.length; draw++) if (draws.borrowed[draw] === 0) sigmaExternal[draw] = NaN;
    return {
      ...Object.fromEntries(coefficients),
      sigmaInternal: scatter,
      sigmaExternal,
      turningPoint: draws.turningPoint,
      logRho: draws.logRho,
    };
  }

  function worldOf(draw: number): World {
    const theta = Float64Array.from(curve.coefficients, (name) => draws[name][draw]);
    const heightAt = curveAt(curve, theta, draws.turningPoint[draw]);
    const sigmas = { internal: draws.sigmaInternal[draw], external: draws.sigmaExternal[draw] };
    const rho = exp(draws.logRho[draw]);
    return {
      meanAt: (_, time) => heightAt(time),
      drawErrors: (study, times, random) => drawErrors(times, sigmas[study], rho, random, shares),
    };
  }

  return {
    count: countDraws(draws),
    plateauYears: curve.plateauYears,
    transform: internal.transform,
    centreAt: trendOf(curve, draws, internal),
    scatterAt: () => scatter,
    parameters,
    worldOf,
  };
}
