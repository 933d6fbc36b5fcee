import { valueAt, withValueAt } from '../../differences.ts';
import { courseOf, firstMove, transformed, type CoursePoint } from '../../model/course.ts';
import { STUDY_NAMES, type MoreEvidence, type Studies, type StudyName } from '../../model/study.ts';
import { TRANSFORMS } from '../../model/transforms.ts';
import { timeAxis, type TimeAxis } from '../../time-axis.ts';
import { lateCourseOf } from '../late-course.ts';
import { companionOf, hasSay } from '../models/lookup.ts';
import { resolvePlan, type Plan } from '../plan.ts';
import { proposeLogPriors } from './log-priors.ts';
import { proposeModel } from './model.ts';
import { FROM_THE_DATA, type Proposal } from './proposal.ts';
import { proposeTransform } from './scale.ts';
import { proposeTail } from './tail.ts';
import {
  hasTurnedOrSettled,
  proposePace,
  proposePlateau,
  proposeTurningPoint,
  proposeUnit,
  proposeWindow,
  reachOf,
} from './times.ts';

function proposeDirection(
  courses: Record<StudyName, CoursePoint[]>,
  axis: TimeAxis,
): Proposal & { value: 'rises' | 'falls' } {
  for (const study of STUDY_NAMES) {
    const move = firstMove(courses[study]);
    if (!move) continue;
    const value = move.change > 0 ? 'rises' : 'falls';
    return {
      key: 'direction',
      value,
      reason: `The ${study} study’s mean clearly ${value} from its start by ${axis.at(move.time, 2)}.`,
    };
  }
  return {
    key: 'direction',
    value: 'rises',
    reason: 'Neither study moves clearly from its start, so the paper’s curve is kept.',
  };
}

/**
 * The settings that these data suggest. They look at each study's mean course and scatter, and never at a fit or at
 * whom it would select. Each builds on those before it.
 */
export function proposalsFor(studies: Studies & MoreEvidence, plan: Plan): Proposal[] {
  if (studies.internal.length === 0 || (studies.external.length === 0 && !studies.summaries)) return [];
  const reach = reachOf(studies);
  if (!(reach > 0)) return [];
  const unit = proposeUnit(reach);
  const axis = timeAxis(unit.value);
  const scale = proposeTransform(studies);
  const plateau = proposePlateau(reach, axis);
  const late = lateCourseOf(studies, { transform: scale.value, better: plan.better, timeUnit: unit.value });
  const tail = proposeTail(late);
  // The rest is for the paper's curve, which needs external patients.
  if (studies.external.length === 0) return [...proposeModel(studies, plan), unit, scale, plateau, tail];
  const courseIn = (study: StudyName): CoursePoint[] => courseOf(transformed(studies[study], TRANSFORMS[scale.value]));
  const courses = { internal: courseIn('internal'), external: courseIn('external') };
  const direction = proposeDirection(courses, axis);
  const sign = direction.value === 'rises' ? 1 : -1;
  const needs = { neverTurns: !hasTurnedOrSettled(courses, sign), isWorsening: late?.verdict === 'worsening' };
  const course = [
    ...proposeModel(studies, plan, needs),
    unit,
    direction,
    scale,
    plateau,
    tail,
    ...proposeTurningPoint(courses, sign, { reach, plateau: plateau.value }, axis),
    ...proposePace(plateau.value),
    ...(plan.standardise ? proposeWindow(studies) : []),
  ];
  const logPriors = scale.value === 'log' ? proposeLogPriors(studies, withProposals(plan, course)) : [];
  const all = [...course.filter(({ key }) => !logPriors.some((prior) => prior.key === key)), ...logPriors];
  // The companion is run under the same plan, and so needs its settings too.
  return all.filter(({ key }) => hasSay(plan.model, key) || hasSay(companionOf(plan.model), key));
}

/** What a key that is left out of a plan stands for. */
const UNSAID: Record<string, unknown> = {
  timeUnit: 'years',
  direction: 'rises',
  transform: 'none',
  tail: 'flat',
  'prior.timeScaleYears': 1,
};

export function wouldChange({ key, value }: Proposal, plan: Plan): boolean {
  return value !== (valueAt(plan, key) ?? UNSAID[key]);
}

/** The plan with these proposals written into it, each with its reason. */
export function withProposals(plan: Plan, proposals: readonly Proposal[]): Plan {
  let accepted = plan;
  for (const { key, value, reason } of proposals.filter((proposal) => wouldChange(proposal, plan)))
    accepted = {
      ...withValueAt(accepted, key, value),
      reasons: { ...accepted.reasons, [key]: `${FROM_THE_DATA} ${reason}` },
    };
  return resolvePlan(accepted);
}
