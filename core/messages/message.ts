import { CATALOGUE } from './catalogue/index.ts';
import { TERMINAL_VOICE, type Voice, type Wording } from './voice.ts';

export type MessageCode = keyof typeof CATALOGUE;
export type ValuesOf<Code extends MessageCode> = Parameters<(typeof CATALOGUE)[Code]['text']>[0];

/** A warning or a fault as plain data, which can be stored and sent. Its words are in the catalogue. */
export interface Message {
  code: MessageCode;
  values: object;
  /** The plan key that it concerns. */
  setting?: string;
  /** Where it arose, such as a file and a row. The words follow it after a colon. */
  lead?: string;
}

export function message<Code extends MessageCode>(code: Code, values: ValuesOf<Code>, lead?: string): Message {
  return { code, values, setting: CATALOGUE[code].setting, lead };
}

/** Words that name no setting, step, flag or command read alike everywhere, and need no entry of their own. */
export function asMessage(content: Message | string): Message {
  return typeof content === 'string' ? message('text', { text: content }) : content;
}

/** Words that a project holds as the terminal had them, such as the warnings of a run by an earlier release. */
export function storedText(text: string): Message {
  return message('stored-text', { text });
}

export function worded({ code, values, lead }: Message, voice: Voice = TERMINAL_VOICE): string {
  const text = (CATALOGUE[code] as Wording<object>).text(values, voice).trimEnd();
  return lead ? `${lead}: ${text}` : text;
}

/** The preparation steps that a message offers as its cure, in its own order. */
export function stepsOffered(offering: Message): string[] {
  const steps: string[] = [];
  const step = (kind: string): string => {
    steps.push(kind);
    return kind;
  };
  worded(offering, { ...TERMINAL_VOICE, step });
  return steps;
}
