import { categorical } from '../../math/categorical.ts';
import { RandomStream } from '../../math/random.ts';
import { countDraws, type Draws } from '../draws.ts';
import type { Posterior } from '../posterior.ts';
import { scaleOf, type ScaleSpecs } from '../scale.ts';
import { basisOf } from './basis.ts';
import { courseColumns, SCATTER_COLUMNS, STUDY_COLUMNS } from './columns.ts';
import { departureOf, trialCourse, trialScatter, worldsOf, type OverTime } from './courses.ts';
import { coursePriors } from './priors.ts';
import { PRIOR_LOG_SCATTER } from './scatter-prior.ts';
import type { MixtureSpec } from './spec.ts';

export function mixturePosterior(spec: MixtureSpec, scales: ScaleSpecs, draws: Draws): Posterior {
  const internal = scaleOf(scales.internal);
  const external = scaleOf(scales.external);
  const course = trialCourse(spec, draws);
  const scatter = trialScatter(spec, draws);
  const scatterAt: OverTime = (years) => scatter(years).map(internal.width);

  function parameters(): Draws {
    const found: Draws = { sdAtStart: scatterAt(0), sdAtPlateau: scatterAt(spec.plateauYears) };
    const level = draws[STUDY_COLUMNS[0]] as Float64Array | undefined;
    if (level) found.studyLevel = level.map((fitted) => external.level(fitted) - internal.level(0));
    if ('departing' in draws) found.departure = departureOf(spec, draws)(spec.spanYears).map(internal.change);
    return found;
  }

  return {
    count: countDraws(draws),
    plateauYears: spec.plateauYears,
    transform: internal.transform,
    centreAt: (years) => course(years).map(internal.level),
    scatterAt,
    parameters,
    worldOf: worldsOf(spec, draws),
  };
}

/** The trial's course from its prior alone, with the prior's median scatter. */
export function priorDraws(spec: MixtureSpec, count: number): Draws {
  const basis = basisOf(spec);
  const priors = coursePriors(basis);
  const random = new RandomStream(1, 'prior/mixture');
  const pick = categorical(priors.map(({ probability }) => probability));
  const picked = Array.from({ length: count }, () => priors[pick(random)]);
  const draws: Draws = { borrowed: new Float64Array(count) };
  courseColumns(basis).forEach(
    (name, k) => (draws[name] = Float64Array.from(picked, ({ sds }) => sds[k] * random.normal())),
  );
  SCATTER_COLUMNS.forEach((name, k) => (draws[name] = new Float64Array(count).fill(PRIOR_LOG_SCATTER[k])));
  return draws;
}
