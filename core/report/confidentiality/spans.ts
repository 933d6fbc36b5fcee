/** Two private-use characters enclose each confidential piece of a text. `legible` keeps them out of users' own. */
const OPEN = '\ue000';
const CLOSE = '\ue001';

export const CONFIDENTIAL_COLOUR = 'c9f3f5';

export interface Span {
  text: string;
  isConfidential: boolean;
}

export const marked = (text: string): string => OPEN + text + CLOSE;

/** A text in pieces, for a writer to highlight. All of a confidential table's text is confidential. */
export function spansOf(text: string, isWhollyConfidential = false): Span[] {
  const spans = text
    .split(/[\ue000\ue001]/)
    .map((piece, k) => ({ text: piece, isConfidential: isWhollyConfidential || k % 2 === 1 }));
  return spans.filter((span) => span.text !== '' || spans.length === 1);
}

export const hasMarks = (text: string): boolean => text.includes(OPEN);

export const unmarked = (text: string): string => text.replace(/[\ue000\ue001]/g, '');
