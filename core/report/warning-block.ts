import type { RunResult } from '../analysis/result.ts';
import { worded, type Message } from '../messages/message.ts';
import { disclosing, type Block } from './document.ts';
import { APP_VOICE } from './labels/voices.ts';
import type { Prose } from './prose.ts';

/**
 * Its text has the app's words. The terminal and the appendix word the message again, each in its own voice. `code` is
 * the one that a result stored, which says more than that of a message kept as words.
 */
export function warningOf(message: Message, code: string = message.code, remedy?: Prose): Block {
  return { kind: 'warning', text: worded(message, APP_VOICE), message, code, remedy };
}

/** The warnings of another run whose codes are wanted, each led by that run's name. */
export function warningsUnder(
  name: string,
  { messages, warningCodes }: RunResult,
  isWanted: (code: string) => boolean,
): Block[] {
  return messages.flatMap((raised, k) => {
    const lead = [`Under ${name}`, raised.lead].filter(Boolean).join(', ');
    const block = warningOf({ ...raised, lead }, warningCodes[k]);
    return isWanted(warningCodes[k]) ? [disclosing(['data', 'selection', 'fit'], block)] : [];
  });
}
