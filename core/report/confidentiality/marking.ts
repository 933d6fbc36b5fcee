import type { Block, DeclaredBlock, DeclaredSection, Section } from '../document.ts';
import type { AppendixOptions } from '../export-options.ts';
import { plain, titleOf, type Piece, type Prose, type Titled, type Topic } from '../prose.ts';
import { patternOf, type Secret } from './secrets.ts';
import { marked } from './spans.ts';

export const REDACTED = '[Redacted]';

/** What one place in a copy keeps back, and how. */
interface Concealment {
  redact: boolean;
  /** Whether what discloses these topics is confidential here. */
  hides(topics: readonly Topic[]): boolean;
  /** Whether the block as a whole is. */
  isConfidential: boolean;
  /** Matches the names and typed words that are confidential wherever they stand. */
  secrets: RegExp;
}

function withoutSecrets(text: string, { redact, secrets }: Concealment): string {
  return text.replace(secrets, (found) => (redact ? REDACTED : marked(found)));
}

/** Text without declared pieces, or that has been changed since they were declared, goes whole with its block. */
function concealed(text: string, declared: Prose | undefined, how: Concealment): string {
  const pieces: Prose = declared && plain(declared) === text ? declared : [{ text }];
  const isHidden = ({ discloses }: Piece): boolean => (discloses ? how.hides(discloses) : how.isConfidential);
  // Confidential pieces with only spaces between them become one, so that a copy does not show how many there were.
  const stretches: { text: string; isHidden: boolean; leaves?: string }[] = [];
  for (const piece of pieces.filter((one) => one.text !== '')) {
    const last = stretches.at(-1);
    if (isHidden(piece) && stretches.length > 1 && !last?.isHidden && last?.text === ' ') {
      stretches.pop();
      stretches[stretches.length - 1].text += ` ${piece.text}`;
    } else if (last?.isHidden === isHidden(piece)) last.text += piece.text;
    else stretches.push({ text: piece.text, isHidden: isHidden(piece), leaves: piece.leaves });
  }
  const hide = (secret: string, leaves = ''): string => {
    const ending = /[. ]$/.exec(secret)?.[0] ?? '';
    return how.redact ? REDACTED + leaves + ending : marked(secret);
  };
  return stretches.map((one) => (one.isHidden ? hide(one.text, one.leaves) : withoutSecrets(one.text, how))).join('');
}

function withConcealedTitle<Content extends Titled>(content: Content, how: Concealment): Content {
  return { ...content, title: concealed(content.title, titleOf(content), how), titlePieces: undefined };
}

/** Keys whose values are the product's own and never shown, and the title, which is concealed by itself. */
const SKIPPED_KEYS = ['id', 'kind', 'style', 'colour', 'title'];

function concealedExhibit<Exhibit extends Titled>(exhibit: Exhibit, how: Concealment): Exhibit {
  const titled = withConcealedTitle(exhibit, how);
  if (how.isConfidential) return titled;
  return JSON.parse(JSON.stringify(titled), (key, item: unknown) =>
    typeof item === 'string' && !SKIPPED_KEYS.includes(key) ? withoutSecrets(item, how) : item,
  ) as Exhibit;
}

/** Nothing of a confidential table or figure is kept but its title, since even its rows could be counted. */
function redactedExhibit(block: Block & { kind: 'table' | 'figure' }, how: Concealment): Block {
  const { id, title } = withConcealedTitle(block.kind === 'table' ? block.table : block.figure, how);
  // A workbook names a sheet by its id, which would tell what a withheld title does not.
  const table = {
    id: title === REDACTED ? 'Redacted' : id,
    title,
    columns: [{ label: 'Confidential' }],
    rows: [[REDACTED]],
  };
  return { kind: 'table', table, standsFor: block.kind, isForSheets: block.isForSheets };
}

function concealedBlock({ pieces = [], ...block }: DeclaredBlock, how: Concealment): Block {
  const { isConfidential, redact } = how;
  if (block.kind === 'list') return { ...block, items: block.items.map((item, k) => concealed(item, pieces[k], how)) };
  if ('text' in block) return { ...block, text: concealed(block.text, pieces[0], how) };
  if (isConfidential && redact) return redactedExhibit(block, how);
  return block.kind === 'table'
    ? { ...block, isConfidential, table: concealedExhibit(block.table, how) }
    : { ...block, isConfidential, figure: concealedExhibit(block.figure, how) };
}

/** Paragraphs and warnings of which nothing is left become one paragraph, so that they cannot be told apart or counted. */
function withGapsJoined(blocks: readonly Block[]): Block[] {
  const isGap = (block?: Block): boolean => !!block && 'text' in block && block.text.replace(/\.$/, '') === REDACTED;
  return blocks.flatMap((block, k): Block[] => {
    if (!isGap(block)) return [block];
    return isGap(blocks[k - 1]) ? [] : [{ kind: 'paragraph', text: REDACTED }];
  });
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
 * Marks, or redacts, what is confidential: every value in the sections that are named, whatever discloses their topics
 * elsewhere, and the secrets of those topics wherever they stand.
 */
export function withConfidentiality(
  { title, sections, secrets }: { title: string; sections: readonly DeclaredSection[]; secrets: readonly Secret[] },
  options: AppendixOptions,
): { title: string; sections: Section[] } {
  const { confidential, redact } = options;
  if (confidential.length === 0) return { title, sections: [...sections] };
  const topics = topicsOf(sections, options);
  const elsewhere: Concealment = {
    redact,
    hides: (own) => own.some((topic) => topics.includes(topic)),
    isConfidential: false,
    secrets: new RegExp(patternOf(secrets, topics), 'gu'),
  };
  const inNamed: Concealment = {
    ...elsewhere,
    hides: (own) => own.some((topic) => topic !== 'text' || topics.includes(topic)),
  };
  return {
    title: withoutSecrets(title, elsewhere),
    sections: sections.map((section) => {
      const isNamed = confidential.includes(section.id) || confidential.includes(section.partOf ?? '');
      const how = isNamed && !section.repeatsOthers ? inNamed : elsewhere;
      const blocks = section.blocks.map((block) =>
        concealedBlock(block, { ...how, isConfidential: isNamed || how.hides(block.discloses) }),
      );
      return { ...withConcealedTitle(section, how), blocks: withGapsJoined(blocks) };
    }),
  };
}
