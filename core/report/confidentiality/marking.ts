import { paragraph, type Block, type Section } from '../document.ts';
import type { AppendixOptions } from '../export-options.ts';

export const REDACTED = '[Redacted]';
export const CONFIDENTIAL_COLOUR = 'c9f3f5';

/** Nothing of a confidential block is kept but the title of its table or figure. */
function redacted(block: Block): Block {
  if (block.kind !== 'table' && block.kind !== 'figure') return { ...paragraph(REDACTED), isConfidential: true };
  const { id, title } = block.kind === 'table' ? block.table : block.figure;
  const table = { id, title, columns: [{ label: 'Confidential' }], rows: [[REDACTED]] };
  return { kind: 'table', table, isConfidential: true, standsFor: block.kind, isForSheets: block.isForSheets };
}

/** Marks, or redacts, the confidential sections and every block elsewhere that discloses their topics. */
export function withConfidentiality(
  sections: readonly Section[],
  { confidential, redact }: AppendixOptions,
): Section[] {
  const topics = sections.flatMap(({ id, topics: own = [] }) => (confidential.includes(id) ? own : []));
  return sections.map((section) => {
    const blocks = section.blocks.map((block) => {
      const isConfidential =
        confidential.includes(section.id) || block.discloses?.some((topic) => topics.includes(topic));
      return !isConfidential ? block : redact ? redacted(block) : { ...block, isConfidential };
    });
    const isMark = (block?: Block): boolean => block?.kind === 'paragraph' && block.text === REDACTED;
    return { ...section, blocks: blocks.filter((block, k) => !isMark(block) || !isMark(blocks[k - 1])) };
  });
}
