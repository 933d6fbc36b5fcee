import { essBulk, essTail, mcseMean, mcseQuantile, rhat, type Chains } from '../../../../math/diagnostics.ts';
import { traceOf } from '../../../../math/traces.ts';
import type { Draws } from '../../../../model/draws.ts';
import { normalForecaster } from '../../../../model/forecast/normal-curve.ts';
import { hermitePosterior } from '../../../../model/hermite/posterior.ts';
import type { Diagnosis } from '../../../result.ts';
import { wholeYears } from '../../../times.ts';
import { buildModel, type HermiteProblem } from '../spec.ts';

const FEWEST_DRAWS = 12;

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
    .map((chain) => chain.filter((value) => !Number.isNaN(value)))
    .filter(({ length }) => length >= FEWEST_DRAWS);
  return present.map((chain) => chain.subarray(0, Math.min(...present.map(({ length }) => length))));
}

/** Every quantity that an analysis reports, from each chain's draws in their own order. */
export function diagnoseAnalysis(
  { model, scales, assumptions, reportYears }: HermiteProblem,
  chains: readonly Draws[],
): Diagnosis[] {
  const posteriors = chains.map((draws) => hermitePosterior(buildModel(model), scales, draws));
  const parameters = posteriors.map((posterior): Draws => {
    const { turningPoint, logRho, ...others } = posterior.parameters();
    return { turningPoint, logRho, ...others };
  });
  const seriesOf = ({ quantity, year }: Pick<Diagnosis, 'quantity' | 'year'>): Chains => {
    if (year !== undefined)
      return posteriors.map(
        (posterior) => normalForecaster(posterior, assumptions).forecast({ times: [year] }).means[0],
      );
    const series = parameters.map((draws) => draws[quantity]);
    return quantity === 'sigmaExternal' ? whereBorrowing(series) : series;
  };
  // The headline comes last, beside the other quantities whose traces are kept.
  const years = [...wholeYears(model.plateauYears).filter((year) => !reportYears.includes(year)), ...reportYears];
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
