import { mean } from '../../../math/summary.ts';
import { twoModes } from '../../../math/two-modes.ts';
import { countDraws, sliceDraws, type Draws } from '../../../model/draws.ts';
import { STUDY_COLUMNS } from '../../../model/mixture/columns.ts';
import { departureOf } from '../../../model/mixture/courses.ts';
import { mixturePosterior } from '../../../model/mixture/posterior.ts';
import { meanAt, summariseOutcome } from '../../../model/posterior.ts';
import { scaleOf } from '../../../model/scale.ts';
import type { Departures, Mode, Modes, TrendPoint } from '../../result.ts';
import { chartTimes } from '../../times.ts';
import type { MixtureProblem } from './spec.ts';

/** Enough for a chart. */
const MOST_COURSE_DRAWS = 4000;
const FEWEST_COURSE_DRAWS = 20;

/** With the trial's level and scatter, so that only the course differs. It ends with the visits that show it. */
function departingCourse({ model, scales }: MixtureProblem, draws: Draws): TrendPoint[] {
  const trial = mixturePosterior(model, scales, draws);
  const departure = departureOf(model, draws);
  const { change } = scaleOf(scales.internal);
  const centreAt = (year: number): Float64Array => {
    const departures = departure(year);
    return trial.centreAt(year).map((centre, draw) => centre + change(departures[draw]));
  };
  const hasDeparture = draws.borrowed.map((count) => Number(count < model.externalPatients));
  if (hasDeparture.filter(Boolean).length < FEWEST_COURSE_DRAWS) return [];
  return [...chartTimes(model.plateauYears).filter((year) => year < model.spanYears), model.spanYears].map((year) => {
    const means = meanAt({ ...trial, centreAt }, year).filter((_, draw) => hasDeparture[draw]);
    return { year, ...summariseOutcome(means, trial.transform) };
  });
}

/** At the headline time. They are sought on the modelled scale, where a long tail cannot hide one. */
function modesOf({ model, scales, reportYears }: MixtureProblem, draws: Draws): Modes | undefined {
  const posterior = mixturePosterior(model, scales, draws);
  const { transform } = posterior;
  const year = reportYears[reportYears.length - 1];
  const means = meanAt(posterior, year);
  const modelled = means.map(transform.toModelled);
  const found = twoModes(modelled);
  if (!found) return undefined;
  const departures = departureOf(model, draws)(model.spanYears).map(scaleOf(scales.internal).change);
  const modeOf = (isAbove: boolean): Mode => {
    const own = (values: Float64Array): Float64Array =>
      values.filter((_, draw) => modelled[draw] > found.valley === isAbove);
    return {
      probability: own(means).length / means.length,
      estimate: summariseOutcome(own(means), transform),
      relevant: mean(own(draws.borrowed)),
      studyDiffers: mean(own(draws.studyDiffers)),
      othersLieAbove: mean(own(departures).map((departure) => Number(departure > 0))),
    };
  };
  return {
    year,
    lower: modeOf(false),
    upper: modeOf(true),
    density: found.density.map(({ value, height }) => {
      const outcome = transform.fromModelled(value);
      return [outcome, transform.isRatio ? height / outcome : height];
    }),
  };
}

/** What the draws of `averaged` say of the patients who are not relevant. */
export function departuresOf(problem: MixtureProblem, draws: Draws): Departures {
  return {
    priorStudyDiffers: problem.model.studyDiffers,
    fittedStudyLevel: mean(draws[STUDY_COLUMNS[0]]),
    course: departingCourse(problem, sliceDraws(draws, 0, Math.min(MOST_COURSE_DRAWS, countDraws(draws)))),
    modes: modesOf(problem, draws),
  };
}
