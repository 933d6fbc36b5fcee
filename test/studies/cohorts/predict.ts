import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { fitProblem, posteriorOf } from '../../../core/analysis/models/lookup.ts';
import { resolvePlan } from '../../../core/analysis/plan.ts';
import { prepareProblem } from '../../../core/analysis/prepare-problem.ts';
import { byAnalysis } from '../../../core/analysis/result.ts';
import { normalCdf } from '../../../core/math/normal.ts';
import { summarise } from '../../../core/math/summary.ts';
import { curveMeanAt } from '../../../core/model/posterior.ts';
import { TARGET_YEAR } from './splits.ts';

export const DRAWS = 4000;

/** A logged cohort's patients as they were measured. */
export function measured({ isLogged }, { internal, external }) {
  const unlogged = (patient) => (isLogged ? { ...patient, values: patient.values.map(Math.exp) } : patient);
  return { internal: internal.map(unlogged), external: external.map(unlogged) };
}

/** Fits a split on the default plan. A logged cohort is given to the product as measured, with the log scale. */
export async function predict(cohort, data, model, work) {
  const { isLogged, thresholds } = cohort;
  const plan = resolvePlan({ model, draws: DRAWS, transform: isLogged ? 'log' : undefined });
  const { problem, positions } = prepareProblem(measured(cohort, data), plan);
  const fit = await fitProblem(problem, plan, work);
  return {
    analyses: byAnalysis((name) => {
      const posterior = posteriorOf(problem, fit.draws[name]);
      const centres = posterior.centreAt(TARGET_YEAR);
      const sds = posterior.scatterAt(TARGET_YEAR);
      return {
        mean: summarise(centres),
        unloggedMean: isLogged ? summarise(curveMeanAt(posterior, TARGET_YEAR)) : undefined,
        sharesBelow: thresholds.map((level) =>
          summarise(centres.map((centre, draw) => normalCdf((level - centre) / sds[draw]))),
        ),
      };
    }),
    inclusion: positions.map((position) => fit.inclusion[position]),
    studyDiffers: fit.studiesDiffer?.[0],
  };
}

/** Computes a prediction unless the file holds it already. Without a path, nothing is kept. */
export async function kept(path, compute) {
  if (path && existsSync(path)) return JSON.parse(readFileSync(path, 'utf8'));
  const prediction = await compute();
  if (path) writeFileSync(path, JSON.stringify(prediction));
  return prediction;
}
