import { defineTask } from '../../../jobs/task.ts';
import { mean } from '../../../math/summary.ts';
import { twoModes } from '../../../math/two-modes.ts';
import { addMultiple, withoutNaN } from '../../../math/vectors.ts';
import { countDraws, sliceDraws, type Draws } from '../../../model/draws.ts';
import { studyColumns } from '../../../model/mixture/columns.ts';
import { departureOf, studyDeparture, type OverTime } from '../../../model/mixture/courses.ts';
import { mixturePosterior } from '../../../model/mixture/posterior.ts';
import { meanAt, passingMeans, summariseOutcome } from '../../../model/posterior.ts';
import { scaleOf } from '../../../model/scale.ts';
import { followUp } from '../../../model/study.ts';
import type { Departures, Mode, Modes, TrendPoint } from '../../result.ts';
import { chartTimes } from '../../times.ts';
import type { MixtureProblem } from './spec.ts';

/** Enough for a chart. */
const MOST_COURSE_DRAWS = 4000;
const FEWEST_COURSE_DRAWS = 20;

export function drawsForCharts(draws: Draws): Draws {
  return sliceDraws(draws, 0, Math.min(MOST_COURSE_DRAWS, countDraws(draws)));
}

/**
 * The trial's course plus a departure, with the trial's level and scatter, so that only the course differs. It ends with
 * the visits that show it, and leaves out the draws that have no such departure.
 */
export function departedCourse(
  { model, scales }: MixtureProblem,
  draws: Draws,
  departure: OverTime,
  until: number,
): TrendPoint[] {
  const trial = mixturePosterior(model, scales, draws);
  const step = scaleOf(scales.internal).change(1);
  const centreAt = (year: number, room?: Float64Array): Float64Array => {
    const centres = trial.centreAt(year, room);
    addMultiple(centres, departure(year), step);
    return centres;
  };
  if (withoutNaN(departure(0)).length < FEWEST_COURSE_DRAWS) return [];
  const meansAt = passingMeans({ ...trial, centreAt });
  return [...chartTimes(model.plateauYears).filter((year) => year < until), until].map((year) => ({
    year,
    ...summariseOutcome(withoutNaN(meansAt(year)), trial.transform),
  }));
}

/** At the headline time. They are sought on the modelled scale, where a long tail cannot hide one. */
function modesOf({ model, scales, names, reportYears }: MixtureProblem, draws: Draws): Modes | undefined {
  const posterior = mixturePosterior(model, scales, draws);
  const { transform } = posterior;
  const year = reportYears[reportYears.length - 1];
  const means = meanAt(posterior, year);
  const modelled = means.map(transform.toModelled);
  const found = twoModes(modelled);
  if (!found) return undefined;
  const ofOthers =
    model.externalPatients > 0 ? departureOf(model, draws) : studyDeparture(model, draws, names.studies[0].study);
  const departures = ofOthers(model.spanYears).map(scaleOf(scales.internal).change);
  const modeOf = (isAbove: boolean): Mode => {
    const own = (values: Float64Array): Float64Array =>
      values.filter((_, draw) => modelled[draw] > found.valley === isAbove);
    const studiesDiffer = names.studies.map(({ study }) => mean(own(draws[studyColumns(study).differs])));
    return {
      probability: own(means).length / means.length,
      estimate: summariseOutcome(own(means), transform),
      relevant: mean(own(draws.borrowed)),
      studyDiffers: studiesDiffer[0],
      studiesDiffer: studiesDiffer.length > 1 ? studiesDiffer : undefined,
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
function departuresOf(problem: MixtureProblem, draws: Draws): Departures {
  const { model, names, studies } = problem;
  const few = drawsForCharts(draws);
  const until = Math.min(model.spanYears, Math.max(model.trialYears, followUp(studies.external)));
  return {
    priorStudyDiffers: model.studyDiffers,
    fittedStudyLevel: mean(draws[studyColumns(names.studies[0].study).difference[0]]),
    course: departedCourse(problem, few, departureOf(model, few), until),
    modes: modesOf(problem, draws),
  };
}

export const departuresTask = defineTask('mixtureDepartures', departuresOf);
