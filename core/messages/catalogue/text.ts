import { wording, type Voice } from '../voice.ts';

/** A sentence that opens as an order does. */
const ORDER =
  /(?<=[.?] )(?:(?:If|To|Unless) [^.]*?, )?(?:check|choose|correct|cross-check|do not|give|look (?:at|for)|lower|present|quote|raise|read the|recalculate|report|run again|set|try|unmerge|add an?) .*?\.(?: |$)/gi;

/** Words that arrive whole do not say which part is advice, so it is told by its opening. */
const withAdvice = (text: string, say: Voice): string => text.replace(ORDER, say.advice);

/** Messages that arrive as words already. */
export const TEXT_MESSAGES = {
  text: wording<{ text: string }>(({ text }, say) => withAdvice(text, say)),

  'stored-text': wording<{ text: string }>(({ text }, say) =>
    withAdvice(text, say)
      .replace('set "standardise" to null', (off) => say.either(off, 'switch "standardise" off'))
      .replace(/"([\w.]+)"( step\b)?/g, (_, name: string, step?: string) =>
        step ? `${say.step(name)} step` : say.setting(name),
      ),
  ),
};
