import type { Block, DeclaredSection, Section, Topic } from '../document.ts';
import type { AppendixOptions } from '../export-options.ts';
import { patternOf, type Secret } from './secrets.ts';
import { marked } from './spans.ts';

export const REDACTED = '[Redacted]';
export const CONFIDENTIAL_COLOUR = 'c9f3f5';

const QUOTATION = String.raw`"(?:[^"\\]|\\.)*"`;
/** Any number that is not part of a name such as m1. */
const NUMBER = String.raw`(?<![\p{L}\d.])[-<>±]?\d(?:,?\d)*(?:\.\d+)?(?:e[+-]?\d+)?%?`;
const LEVEL_OF_INTERVAL = /^95% (interval|band|range|confidence)/;
const AFTER_RUN = /\b(run|version|event) $/i;
const AFTER_TIME = /\b(year|month|week|day) $/i;

/** What a copy keeps back, and how. */
interface Concealment {
  topics: Topic[];
  /** Gives the text that takes a confidential piece's place. */
  hide(piece: string): string;
  /** Matches the names and typed words that are confidential. */
  secrets: RegExp;
  /** Matches those, and also every number and whatever stands in plain quotation marks. */
  values: RegExp;
}

/** Hides the secrets in a text, and its figures too if `withFigures`. */
function concealed(text: string, { topics, hide, secrets, values }: Concealment, withFigures: boolean): string {
  if (!withFigures) return text.replace(secrets, (found) => hide(found));
  const areTimesOpen = !topics.includes('plan') && !topics.includes('data');
  const isOpen = (at: number): boolean =>
    LEVEL_OF_INTERVAL.test(text.slice(at)) ||
    AFTER_RUN.test(text.slice(0, at)) ||
    (areTimesOpen && AFTER_TIME.test(text.slice(0, at)));
  return text.replace(values, (found: string, number: string | undefined, at: number) =>
    number && isOpen(at) ? found : hide(found),
  );
}

/** A sentence keeps its words and loses its figures. What the analyst typed could say anything, and goes whole. */
function concealedWords(block: Block, how: Concealment, isConfidential: boolean): Block {
  const conceal = (text: string): string =>
    block.isTyped ? (isConfidential ? how.hide(text) : text) : concealed(text, how, isConfidential);
  if (block.kind === 'list') return { ...block, items: block.items.map(conceal) };
  return 'text' in block ? { ...block, text: conceal(block.text) } : block;
}

/** Nothing of a confidential table or figure is kept but its title, since even its rows could be counted. */
function redactedExhibit(block: Block & { kind: 'table' | 'figure' }, how: Concealment): Block {
  const { id, title } = block.kind === 'table' ? block.table : block.figure;
  const table = { id, title: concealed(title, how, true), columns: [{ label: 'Confidential' }], rows: [[REDACTED]] };
  return { kind: 'table', table, isConfidential: true, standsFor: block.kind, isForSheets: block.isForSheets };
}

/** Keys whose values are the product's own, and are never shown. */
const UNSHOWN_KEYS = ['id', 'kind', 'style', 'colour'];

function withoutSecrets<Content>(content: Content, how: Concealment): Content {
  return JSON.parse(JSON.stringify(content), (key, item: unknown) =>
    typeof item === 'string' && !UNSHOWN_KEYS.includes(key) ? concealed(item, how, false) : item,
  ) as Content;
}

function concealedBlock(block: Block, how: Concealment, isConfidential: boolean, redact: boolean): Block {
  if (block.kind !== 'table' && block.kind !== 'figure') return concealedWords(block, how, isConfidential);
  if (isConfidential) return redact ? redactedExhibit(block, how) : { ...block, isConfidential };
  if (block.kind === 'figure') return redact ? { ...block, figure: withoutSecrets(block.figure, how) } : block;
  const { table } = block;
  return { ...block, table: redact ? withoutSecrets(table, how) : { ...table, rows: withoutSecrets(table.rows, how) } };
}

/**
 * All that becomes confidential with these sections. Who was selected shows how many patients there are, and the times
 * of the estimates show the plan's.
 */
function topicsOf(sections: readonly Section[], { confidential, textCleared }: AppendixOptions): Topic[] {
  const topics = sections.flatMap(({ id, topics: own = [] }) => (confidential.includes(id) ? own : []));
  if (topics.includes('data')) topics.push('selection');
  if (topics.includes('plan')) topics.push('estimates');
  if (confidential.length > 0 && !textCleared) topics.push('text');
  return topics;
}

/**
 * Marks, or redacts, what is confidential: the sections that are named, every block elsewhere that discloses their
 * topics, and the secrets of those topics wherever they stand.
 */
export function withConfidentiality(
  { title, sections, secrets }: { title: string; sections: readonly DeclaredSection[]; secrets: readonly Secret[] },
  options: AppendixOptions,
): { title: string; sections: Section[] } {
  const { confidential, redact } = options;
  if (confidential.length === 0) return { title, sections: [...sections] };
  const topics = topicsOf(sections, options);
  const pattern = patternOf(secrets, topics);
  const how = {
    topics,
    hide: redact ? () => REDACTED : marked,
    secrets: new RegExp(pattern, 'gu'),
    values: new RegExp(`${pattern}|${QUOTATION}|(${NUMBER})`, 'gu'),
  };
  const heading = (text: string): string => (redact ? concealed(text, how, false) : text);
  return {
    title: heading(title),
    sections: sections.map((section) => {
      const isNamed = confidential.includes(section.id) || confidential.includes(section.partOf ?? '');
      const blocks = section.blocks.map((block) => {
        const isConfidential = isNamed || block.discloses.some((topic) => topics.includes(topic));
        return concealedBlock(block, how, isConfidential, redact);
      });
      return { ...section, title: heading(section.title), blocks };
    }),
  };
}
