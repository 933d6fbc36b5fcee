import { essBulk, essTail, mcseMean, mcseQuantile, rhat, type Chains } from '../../../../math/diagnostics.ts';
import { traceOf, type Trace } from '../../../../math/traces.ts';
import { trendOf, type Draws } from '../../../../model/draws.ts';
import { buildModel, type Problem } from '../../../problem.ts';
import type { TrendError } from '../../../result.ts';
import { outcomeParameters, wholeYears } from '../../../summarise-draws.ts';

/** How well the chains know one reported quantity. Null where its draws never change. */
export interface Diagnosis {
  /** `trend`, with a year; `turningPoint`; `logRho`; or a key of the analysis's `parameters`. */
  quantity: string;
  year?: number;
  rhat: number | null;
  essBulk: number | null;
  essTail: number | null;
  monteCarloError: Omit<TrendError, 'year'>;
  /** Kept for the last year, α and log ρ, and for whichever quantity has the highest R-hat. */
  trace?: Trace;
}

/** The limits that Vehtari and others (2021) advise. */
export const HIGHEST_RHAT = 1.01;
export const LOWEST_ESS = 400;

const FEWEST_DRAWS = 12;

export function leastEss({ essBulk, essTail }: Diagnosis): number {
  return Math.min(essBulk ?? Infinity, essTail ?? Infinity);
}

export function hasConverged(diagnosis: Diagnosis): boolean {
  return (diagnosis.rhat ?? 1) <= HIGHEST_RHAT && leastEss(diagnosis) >= LOWEST_ESS;
}

function diagnosisOf(chains: Chains): Omit<Diagnosis, 'quantity'> {
  const [lower, median, upper] = [0.025, 0.5, 0.975].map((probability) => mcseQuantile(chains, probability) ?? 0);
  return {
    rhat: rhat(chains),
    essBulk: essBulk(chains),
    essTail: essTail(chains),
    monteCarloError: { mean: mcseMean(chains) ?? 0, lower, median, upper },
  };
}

/** The external SD exists only in draws that borrow, so its chains are cut to those, and then to one length. */
function whereBorrowing(chains: Chains): Chains {
  const present = chains
    .map((chain) => chain.filter((value) => value > 0))
    .filter(({ length }) => length >= FEWEST_DRAWS);
  return present.map((chain) => chain.subarray(0, Math.min(...present.map(({ length }) => length))));
}

/** Every quantity that an analysis reports, from each chain's draws in their own order. */
export function diagnoseAnalysis({ model, scales }: Problem, chains: readonly Draws[]): Diagnosis[] {
  const { curve } = buildModel(model);
  const trends = chains.map((draws) => trendOf(curve, draws, scales.internal));
  const parameters = chains.map((draws): Draws => {
    const { turningPoint, logRho } = draws;
    return { turningPoint, logRho, ...outcomeParameters(curve, draws, scales) };
  });
  const seriesOf = ({ quantity, year }: Pick<Diagnosis, 'quantity' | 'year'>): Chains => {
    if (year !== undefined) return trends.map((trendAt) => trendAt(year));
    const series = parameters.map((draws) => draws[quantity]);
    return quantity === 'sigmaExternal' ? whereBorrowing(series) : series;
  };
  const years = wholeYears(curve.plateauYears);
  const diagnoses: Diagnosis[] = [
    ...years.map((year) => ({ quantity: 'trend', year })),
    ...Object.keys(parameters[0]).map((quantity) => ({ quantity })),
  ].flatMap((name) => {
    const series = seriesOf(name);
    return series.length > 0 ? [{ ...name, ...diagnosisOf(series) }] : [];
  });
  const worst = diagnoses.reduce((a, b) => ((b.rhat ?? 1) > (a.rhat ?? 1) ? b : a));
  for (const diagnosis of [...diagnoses.slice(years.length - 1, years.length + 2), worst])
    diagnosis.trace = traceOf(seriesOf(diagnosis));
  return diagnoses;
}
