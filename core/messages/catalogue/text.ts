import { wording } from '../voice.ts';

/** Messages that arrive as words already. */
export const TEXT_MESSAGES = {
  text: wording<{ text: string }>(({ text }) => text),

  'stored-text': wording<{ text: string }>(({ text }, say) =>
    text
      .replace('set "standardise" to null', (off) => say.either(off, 'switch "standardise" off'))
      .replace(/"([\w.]+)"( step\b)?/g, (_, name: string, step?: string) =>
        step ? `${say.step(name)} step` : say.setting(name),
      ),
  ),
};
