import { timeAxis, type AxisUnit } from '../../time-axis.ts';
import { quoted, significant } from '../../wording.ts';
import { wording, type Voice } from '../voice.ts';

// The app shows the proposals beside these.
const proposals = (say: Voice): string => say.either(' "base-hta inspect" proposes a plan from the data.', '');

const range = ([low, high]: number[]): string => `${significant(low)} to ${significant(high)}`;

/** What is said before a run or a lock, where the plan and the data do not suit each other. */
export const MISFIT_MESSAGES = {
  'direction-conflict': wording<{ found: string; by: number; unit?: AxisUnit }>(
    ({ found, by, unit }, say) =>
      `The curve goes the other way. The trial’s outcome clearly ${found} by ${timeAxis(unit ?? (by < 0.1 ? 'days' : 'years')).at(by, 2)}, but the plan’s curve must ${found === 'falls' ? 'rise' : 'fall'} at first. ` +
      say.advice(`Set ${say.setting('direction')} to ${say.choice('direction', found)}.${proposals(say)}`),
    'direction',
  ),

  'plateau-far': wording<{ plateau: number; reach: number; unit?: AxisUnit }>(({ plateau, reach, unit }, say) => {
    const axis = timeAxis(unit);
    const effect =
      plateau > reach
        ? 'Most of the curve would rest on its assumed shape alone'
        : 'The mean would be held flat through most of the follow-up';
    return (
      `The plateau, at ${axis.span(plateau)}, is far from the follow-up, which ends at ${axis.span(reach, 2)}. ${effect}. ` +
      say.advice(`Check the unit of the time column, and ${say.setting('plateauYears')}.${proposals(say)}`)
    );
  }, 'plateauYears'),

  'turning-point-off-scale': wording<{ centre: number; reach: number; plateau: number; unit?: AxisUnit }>(
    ({ centre, reach, plateau, unit }, say) => {
      const axis = timeAxis(unit);
      const limit =
        reach < plateau ? `the last visit, at ${axis.span(reach, 2)}` : `the plateau, at ${axis.span(plateau)}`;
      return (
        `The prior expects the turning point at ${axis.span(centre)}, which is not before ${limit}. ` +
        say.advice(`Move ${say.setting('prior.turningPoint')} onto the time scale of these data.`)
      );
    },
    'prior.turningPoint',
  ),

  'scales-differ': wording<{ internal: number[]; external: number[]; name?: string }>(
    ({ internal, external, name }, say) =>
      `The studies are on very different scales. Over the time that they share, most internal values run from ${range(internal)}, and most ${name ? `of ${quoted(name)}` : 'external ones'} from ${range(external)}. ` +
      say.advice(
        'Check that the same measurement was read from both, since aligning the studies would hide a wrong column.',
      ),
  ),

  'values-never-change': wording<{ study: string }>(
    ({ study }) =>
      `no ${study} patient’s value ever changes, so there is no course to fit. Check that the outcome column is the right one, and not a baseline value or a code.`,
  ),

  'no-repeated-visits': wording<{ study: string }>(
    ({ study }) =>
      `Every ${study} patient has only one visit, so this model cannot tell how a patient’s visits go together. Check that the patient column is the right one, and that no step has left out the other visits.`,
  ),

  'values-too-small': wording<{ spread: number }>(
    ({ spread }, say) =>
      `The values vary by only about ${significant(spread, 2)} on the fitted scale, so the prior on the variances would decide the whole answer. Use a smaller unit, turn ${say.setting('standardise')} on, or lower ${say.setting('prior.gammaRate')} to about ${significant(spread * spread * 0.01, 1)}.`,
    'prior.gammaRate',
  ),
};
