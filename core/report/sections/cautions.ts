import { changedMethodNotice } from '../../analysis/earlier-method.ts';
import type { RunResult } from '../../analysis/result.ts';
import { worded } from '../../messages/message.ts';
import { tallyFit } from '../../model/predictive-check.ts';
import { paragraph, type Block } from '../document.ts';
import { APP_VOICE } from '../labels/voices.ts';
import { ofFit, prose } from '../prose.ts';
import type { AnalysisView } from '../views.ts';
import { warningOf } from '../warning-block.ts';
import { ofTally } from './predictive.ts';

/** The warnings that the summary gives whole, gravest first. */
const GIVEN_WHOLE = ['earlier-method', 'flat-tail', 'shares-misfit'];

/** With those that it puts in words of its own. */
export const TOLD_IN_SUMMARY = [...GIVEN_WHOLE, 'poor-fit', 'late-departures'];

/** What a screen lists under the summary. */
export function otherWarnings({ messages }: RunResult): string[] {
  return messages.filter(({ code }) => !TOLD_IN_SUMMARY.includes(code)).map((raised) => worded(raised, APP_VOICE));
}

function poorFitBlocks(result: RunResult): Block[] {
  const { features, outside, isPoor } = tallyFit(result.predictiveCheck);
  const text = prose`The model fits these data poorly: ${ofTally(outside)} of ${ofTally(features)} features of the data lie outside the range that it predicts. These intervals should not be taken at face value.`;
  return isPoor ? [paragraph(ofFit(text))] : [];
}

/** What must be read with the answer. */
export function cautionBlocks({ run, plan, result, children }: AnalysisView): Block[] {
  const beside = children.map((child) => child.plan);
  const sinceLock = run.standing.isMethodNewer && changedMethodNotice(plan, beside);
  const raised = GIVEN_WHOLE.flatMap((code) =>
    result.messages.filter((_, k) => result.warningCodes[k] === code).map((found) => warningOf(found, code)),
  );
  return [...poorFitBlocks(result), ...(sinceLock ? [warningOf(sinceLock)] : []), ...raised];
}
