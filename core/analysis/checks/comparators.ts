import { normalQuantile } from '../../math/normal.ts';
import { fitMixedModel, type MixedFit } from '../../model/mixed-model.ts';
import { countObservations, valuesBetween, type Trajectory } from '../../model/study.ts';
import { counted } from '../../wording.ts';
import type { Computation } from '../computation.ts';
import { prepareProblem } from '../problem.ts';
import type { TrendPoint } from '../result.ts';
import { chartTimes } from '../summarise-draws.ts';
import { computed, summaryFigures } from './common.ts';
import type { CheckRequest } from './requests.ts';

export interface LogLinear {
  /** On the log scale. */
  fit: MixedFit;
  patients: number;
  observations: number;
  /** The geometric mean, with its 95% confidence interval. */
  curve: { year: number; estimate: number; lower: number; upper: number }[];
}

export interface ComparatorsResult {
  powerPrior: { weight: number; curve: TrendPoint[] }[];
  /** Or why it could not be fitted. */
  logLinear: LogLinear | string;
  draws: number;
}

function logLinearOf(internal: readonly Trajectory[], fromYear: number, years: readonly number[]): LogLinear | string {
  // Leaving them out would raise the curve unnoticed.
  const unloggable = valuesBetween(internal, fromYear, Infinity).filter((value) => value <= 0).length;
  if (unloggable > 0)
    return `${counted(unloggable, 'value is', 'values are')} zero or negative, and cannot be logged. Replace them with a "substitute" step, or leave them out.`;
  const patients = internal
    .map(({ times, values }) => ({
      times: times.filter((time) => time >= fromYear),
      values: values.filter((_, i) => times[i] >= fromYear).map(Math.log),
    }))
    .filter(({ times }) => times.length > 0);
  const fit = fitMixedModel(patients);
  if (!fit) return `Too few patients have repeated visits from year ${fromYear} on. Start it earlier.`;
  const curve = years.map((year) => {
    const { intercept, slope, both } = fit.covariance;
    const centre = fit.intercept + fit.slope * year;
    const margin = normalQuantile(0.975) * Math.sqrt(intercept + 2 * year * both + year * year * slope);
    return { year, estimate: Math.exp(centre), lower: Math.exp(centre - margin), upper: Math.exp(centre + margin) };
  });
  return { fit, patients: patients.length, observations: countObservations(patients), curve };
}

/** Two other ways to extrapolate: discounting every external patient alike, and a straight line on the log scale. */
export const comparators: Computation<CheckRequest<'comparators'>, ComparatorsResult> = {
  async compute({ data, plan, request, parent }, work) {
    const { problem } = prepareProblem(data(), plan);
    const times = chartTimes(plan.plateauYears);
    const job = { times, count: plan.draws, level: parent().result.numericalError.level };
    const weights = [...new Set(request.weights)].sort((a, b) => a - b);
    const powerPrior = [];
    for (const [k, weight] of weights.entries()) {
      const members = weight > 0 ? [...problem.studies.external.keys()] : [];
      const part = work.part(k / weights.length, (k + 1) / weights.length, `Power prior at weight ${weight}`);
      const [curve] = await part.map('trendGiven', { ...problem, externalWeight: weight }, [{ ...job, members }]);
      powerPrior.push({ weight, curve });
    }
    // In the problem's order, which no row order can change, and on the outcome's own scale.
    const measured = prepareProblem(data(), { ...plan, model: 'published', standardise: null }).problem.studies
      .internal;
    const logLinear = logLinearOf(
      measured,
      request.fromYear,
      times.filter((time) => time >= request.fromYear),
    );
    return computed({ powerPrior, logLinear, draws: plan.draws });
  },

  figures: ({ powerPrior, logLinear, draws }) => [
    ...powerPrior.flatMap(({ weight, curve }) =>
      curve.flatMap((point, k) => summaryFigures(`point ${k} of the power prior at ${weight}`, point, draws)),
    ),
    ...(typeof logLinear === 'string' ? [] : logLinear.curve).map(({ estimate, lower, upper }, k) => ({
      name: `point ${k} of the mixed model`,
      value: estimate,
      tolerance: 0.01 * (upper - lower),
    })),
  ],
};
