import { isWorse } from '../../analysis/late-course.ts';
import { leadingAnalysis, type Plan } from '../../analysis/plan.ts';
import { headlineOf, type RunResult, type SetAside } from '../../analysis/result.ts';
import { axisOf } from '../../time-axis.ts';
import { fixed, percent } from '../../wording.ts';
import { joined, ofEstimates, ofPlan, ofSelection, ofTopics, prose, type Prose } from '../prose.ts';
import { formatInterval } from '../table.ts';
import { meanInterval } from '../tables/results.ts';

/** Who was left out, and what the answer makes of them, for the summary and the terminal. */

interface Answered {
  plan: Plan;
  result: RunResult;
  decimals: number;
}

const ofTheirValues = ofTopics('data', 'selection', 'estimates', 'plan');

function verdictOn({ side }: SetAside, { better }: Plan): string {
  if (side === 'alike') return 'ended at much the same level';
  if (!better) return `ended ${side}`;
  return isWorse(side === 'lower' ? -1 : 1, better) ? 'did worse' : 'did better';
}

/** Empty under a model that does not let the trial depart. */
export function trialDepartsText({ selection: { trialDeparts }, departures }: RunResult): Prose {
  const { priorTrialDeparts, trialShare } = departures ?? {};
  if (trialDeparts === undefined || !priorTrialDeparts) return [];
  const share = trialShare ? ofSelection(`, about ${percent(trialShare.mean)},`) : [];
  return prose`The answer allows for a like share of the trial’s patients${share} departing too, with probability ${ofSelection(percent(trialDeparts))} from a prior of ${ofPlan(percent(priorTrialDeparts))}.`;
}

/** Empty if nobody was set aside, or the plan leads with the analysis that takes everyone. */
export function setAsideText({ plan, result, decimals }: Answered): Prose {
  const { setAside, selection, analyses, warningCodes } = result;
  const leading = leadingAnalysis(plan);
  if (!setAside || leading === 'pooled') return [];
  const { patients, years, theirs, others, side } = setAside;
  const isEveryone = selection.representative.length === 0;
  const who = isEveryone
    ? 'The external patients'
    : `The other ${patients === 1 ? 'one' : patients.toLocaleString('en')}`;
  const against = isEveryone ? 'estimated for the trial' : 'for those selected';
  const pooled = ofEstimates(formatInterval(meanInterval(headlineOf(analyses.pooled)), decimals));
  return joined([
    ofTheirValues(
      `${who} ${verdictOn(setAside, plan)}: their last values, near ${axisOf(plan).at(years, 2)}, average ${fixed(theirs, decimals)} at the trial’s level, against ${fixed(others, decimals)} ${against}.`,
    ),
    warningCodes.includes('late-departures') &&
      ofTheirValues(
        'They parted from the rest only after the trial’s end, and this answer assumes that no trial patient will.',
      ),
    leading !== 'none' && !isEveryone && ofSelection(trialDepartsText(result)),
    side !== 'alike' && ofSelection(prose`Borrowing fully from them gives ${pooled}.`),
  ]);
}
