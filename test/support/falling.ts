import { RandomStream } from '../../core/math/random.ts';
import { csvOf } from './trial.ts';

/** An invented symptom score, which falls from 60 to about 30 by week 9, and creeps back to 36. */
export const fallingMean = (week) => 36 + 44 * Math.exp(-week / 3) - 20 * Math.exp(-week / 7);

/** Rows of [study, subject, week, value]. The trial runs for 10 weeks, and the external study for 30. */
export function fallingRows({ internal = 16, external = 4 } = {}) {
  const random = new RandomStream(1, 'falling trial');
  const weeks = [0, 1, 2, 3, 4, 6, 8, 10, 14, 18, 22, 26, 30];
  const patient = (study, subject, last) => {
    let error = random.normal();
    return weeks
      .filter((week) => week <= last)
      .map((week) => {
        error = 0.6 * error + 0.8 * random.normal();
        return [study, subject, week, Number((fallingMean(week) + 2.5 * error).toFixed(2))];
      });
  };
  return [
    ...Array.from({ length: internal }, (_, k) => patient('internal', `I${k + 1}`, 10)),
    ...Array.from({ length: external }, (_, k) => patient('external', `E${k + 1}`, 30)),
  ].flat();
}

export const fallingCsv = (options) => csvOf(fallingRows(options), 'study,subject,week,value');
