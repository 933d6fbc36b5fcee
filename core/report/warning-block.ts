import { worded, type Message } from '../messages/message.ts';
import type { Block } from './document.ts';
import { APP_VOICE } from './labels/voices.ts';

/** Its text has the app's words. The terminal and the appendix word the message again, each in its own voice. */
export function warningOf(message: Message, remedy?: string): Block {
  return { kind: 'warning', text: worded(message, APP_VOICE), message, remedy };
}
