import { lateTrendText } from '../../messages/catalogue/answer.ts';
import type { Tail } from '../../model/forecast/assumptions.ts';
import { axisOf } from '../../time-axis.ts';
import { mayBeWorsening, type LateCourse } from '../late-course.ts';
import type { Proposal } from './proposal.ts';

export function proposeTail(course?: LateCourse): Proposal {
  const propose = (value: Tail, reason: string): Proposal => ({ key: 'tail', value, reason });
  if (!course) return propose('flat', 'Too few patients are seen late for their trend to be judged.');
  if (mayBeWorsening(course))
    return propose(
      'fades',
      `${lateTrendText(course)} A fading tail allows both for its stopping soon and for its going on.`,
    );
  if (course.verdict === 'improving')
    return propose('flat', `${lateTrendText(course)} A flat tail claims no further gain.`);
  const { at } = axisOf({ timeUnit: course.unit });
  return propose(
    'flat',
    `The outcome shows no clear, lasting trend from ${at(course.from, 2)} to ${at(course.to, 2)}, where the evidence ends.`,
  );
}
