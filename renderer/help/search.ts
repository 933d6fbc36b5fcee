import type { Passage } from './passages.ts';

const EXCERPT_LENGTH = 220;

/** Without case, accents or curly apostrophes, and of the same length wherever the letters are Latin. */
function folded(text: string): string {
  return text.normalize('NFD').replace(/\p{M}/gu, '').replaceAll('’', "'").toLowerCase();
}

function excerpt(text: string, word: string): string {
  const at = folded(text).indexOf(word);
  const from = at < EXCERPT_LENGTH / 2 ? 0 : text.indexOf(' ', at - EXCERPT_LENGTH / 3) + 1;
  const to = text.indexOf(' ', from + EXCERPT_LENGTH);
  return `${from > 0 ? '… ' : ''}${to < 0 ? text.slice(from) : `${text.slice(from, to)} …`}`;
}

/** The best passage of each section that holds all the words. Definitions lead, then headings, and code comes last. */
export function search(passages: readonly Passage[], query: string): Passage[] {
  const words = folded(query).split(/\s+/).filter(Boolean);
  const phrase = words.join(' ');
  const holdsAll = (text: string): boolean => words.every((word) => folded(text).includes(word));
  const rankOf = ({ page, heading, text, isCode }: Passage): number =>
    [
      page === 'Glossary' && holdsAll(text.split(' · ')[0]),
      !isCode && holdsAll(heading || page),
      !isCode && folded(text).includes(phrase),
      !isCode,
      true,
    ].indexOf(true);
  const found = passages
    .filter(({ page, heading, text }) => words.length > 0 && holdsAll(`${heading || page} ${text}`))
    .toSorted((a, b) => rankOf(a) - rankOf(b));
  return [...Map.groupBy(found, ({ address }) => address).values()].map(([best]) => ({
    ...best,
    text: excerpt(best.text, words[0]),
  }));
}
