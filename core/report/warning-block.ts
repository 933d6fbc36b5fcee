import { worded, type Message } from '../messages/message.ts';
import type { Block } from './document.ts';
import { APP_VOICE } from './labels/voices.ts';
import type { Prose } from './prose.ts';

/**
 * Its text has the app's words. The terminal and the appendix word the message again, each in its own voice. `code` is
 * the one that a result stored, which says more than that of a message kept as words.
 */
export function warningOf(message: Message, code: string = message.code, remedy?: Prose): Block {
  return { kind: 'warning', text: worded(message, APP_VOICE), message, code, remedy };
}
