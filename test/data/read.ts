import { resolvePlan } from '../../core/analysis/plan.ts';
import { accountOf } from '../../core/data/account.ts';
import { buildDataSet } from '../../core/data/data-set.ts';
import { worded } from '../../core/messages/message.ts';
import { sourceOf } from '../support/trial.ts';

export function read(content, plan = {}, name = 'data.csv') {
  return buildDataSet([sourceOf(content, name)], resolvePlan(plan), { studyIsOptional: true });
}

/** The data set as rows of [study, subject, time, value]. */
export function visitsOf(data) {
  return ['internal', 'external'].flatMap((study) =>
    data[study].flatMap(({ subject, times, values }) => [...times].map((time, i) => [study, subject, time, values[i]])),
  );
}

export const reasonsOf = (data) => Object.fromEntries(data.excluded.map(({ reason, rows }) => [reason, rows]));
export const warningsOf = (data) => data.warnings.map(({ message }) => worded(message)).join('\n');

export function faultOf(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
  throw new Error('Nothing was refused.');
}

export const step = (kind, fields) => ({ step: kind, reason: 'As planned', ...fields });

/** Patients, observations and the sum of the values. */
export function figuresOf(data) {
  const { subjects, observations, valueSum } = accountOf(data);
  return [subjects, observations, valueSum];
}
