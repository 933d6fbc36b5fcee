import type { Document } from 'docx';
import { layoutDocument } from 'docx/layout';

/** In twentieths of a point: more than word processors differ by over a page. */
const TOLERANCE = 25;
const MOST_TRIES = 8;

/** The page of each heading, as one text. The contents come first, so a heading is where its words last stand. */
function pagesOfHeadings(document: Document, headings: readonly string[]): string {
  const pages = layoutDocument(document, { guess: true }).pages.map(({ body }) =>
    body.map((block) => (block.type === 'paragraph' ? block.lines.map(({ text }) => text).join('') : '')),
  );
  return headings.map((heading) => pages.findLastIndex((paragraphs) => paragraphs.includes(heading))).join();
}

/**
 * A line that only just fits can fall on either page, and move every heading after it. So the bottom margin is widened a
 * little at a time, until a slightly longer and a slightly shorter page would give the same contents.
 */
export function safeBottomMargin(
  least: number,
  documentWith: (margin: number) => Document,
  headings: readonly string[],
): number {
  let ofLongerPage = pagesOfHeadings(documentWith(least - TOLERANCE), headings);
  for (let tries = 0; tries < MOST_TRIES; tries++) {
    const margin = least + 2 * tries * TOLERANCE;
    const ofShorterPage = pagesOfHeadings(documentWith(margin + TOLERANCE), headings);
    if (ofShorterPage === ofLongerPage) return margin;
    ofLongerPage = ofShorterPage;
  }
  return least;
}
