import type { Plan } from '../../analysis/plan.ts';
import { quoted } from '../../wording.ts';
import { legible } from '../legible.ts';
import type { Topic } from '../prose.ts';

/** A name or some typed words, which are confidential wherever they stand once any of their topics is. */
export interface Secret {
  text: string;
  topics: Topic[];
}

const WORD = String.raw`[\p{Lu}\p{Ll}\p{N}]`;

export const escapedForPattern = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&');

/** All that the analyst typed into a plan, or into one of its scenarios. */
export function typedInto(plan: Plan): string[] {
  const { title, question, studyNames, outcome, reasons, prepare = [], scenarios = [], checks = [] } = plan;
  const texts = [
    title,
    question,
    ...Object.values({ ...studyNames, ...outcome }),
    ...Object.values(reasons ?? {}),
    ...prepare.map(({ reason }) => reason),
    ...[...scenarios, ...checks].flatMap((part) => [part.name, part.question]),
  ];
  return texts.filter((text) => typeof text === 'string');
}

/** A pattern that finds each secret of these topics as a whole word, in the forms that a document can give it. */
export function patternOf(secrets: readonly Secret[], topics: readonly Topic[]): string {
  const texts = secrets
    .filter((secret) => secret.topics.some((topic) => topics.includes(topic)))
    .map(({ text }) => text.trim());
  // Messages quote a name with escapes, and cut a long one short.
  const forms = new Set(
    legible(texts.flatMap((text) => [text, quoted(text).slice(1, -1)])).filter((form) => form !== ''),
  );
  if (forms.size === 0) return '(?!)';
  const either = [...forms]
    .sort((a, b) => b.length - a.length)
    .map(escapedForPattern)
    .join('|');
  // Chinese and Japanese put no space between words, so only letters of the alphabets count as going on with one.
  return String.raw`(?<!${WORD}|\d\.)(?:${either})(?!${WORD}|\.\d)`;
}
