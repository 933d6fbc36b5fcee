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
  /** The plan key that holds the settings of the file that it is about, where `data` does not. */
  fileKey?: string;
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

/** A screen shows a file's settings on its own card, but in a plan file they have a key of their own. */
function forFile(voice: Voice, fileKey: string | undefined): Voice {
  if (fileKey === undefined || voice.audience !== 'terminal') return voice;
  return { ...voice, setting: (key) => voice.setting(key.replace(/^data\.(?!studies|files)/, `${fileKey}.`)) };
}

export function worded({ code, values, lead, fileKey }: Message, voice: Voice = TERMINAL_VOICE): string {
  const text = (CATALOGUE[code] as Wording<object>).text(values, forFile(voice, fileKey)).trimEnd();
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
