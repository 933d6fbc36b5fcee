import type { MarkedToken, Token } from 'marked';

/** A paragraph, or one entry of a table or a list. */
export interface Passage {
  /** The page's name, and the anchor of the heading above it. */
  address: string;
  page: string;
  heading: string;
  text: string;
  isCode: boolean;
}

/** As GitHub makes it, so that one link serves there and in the app. */
export function anchorOf(heading: string): string {
  return heading
    .toLowerCase()
    .replace(/[^\p{L}\p{N} _-]/gu, '')
    .replaceAll(' ', '-');
}

export function plainText(tokens: readonly Token[]): string {
  return (tokens as MarkedToken[])
    .map((token) => {
      if (token.type === 'html' || token.type === 'image') return '';
      return 'tokens' in token && token.tokens ? plainText(token.tokens) : 'text' in token ? token.text : ' ';
    })
    .join('')
    .replace(/\s+/g, ' ');
}

function textsOf(token: MarkedToken): string[] {
  if (token.type === 'list') return token.items.map(({ tokens }) => plainText(tokens));
  if (token.type === 'table') return token.rows.map((row) => row.map(({ tokens }) => plainText(tokens)).join(' · '));
  return [plainText([token])];
}

export function passagesOf({ name, title, tokens }: { name: string; title: string; tokens: Token[] }): Passage[] {
  let heading = '';
  return (tokens as MarkedToken[]).flatMap((token) => {
    if (token.type === 'heading') {
      heading = token.depth > 1 ? plainText(token.tokens) : '';
      return [];
    }
    const address = heading ? `${name}#${anchorOf(heading)}` : name;
    return textsOf(token).flatMap((text) =>
      text.trim() ? [{ address, page: title, heading, text, isCode: token.type === 'code' }] : [],
    );
  });
}
