import { lexer, type Token, type Tokens } from 'marked';
import readme from '../../README.md?raw';

const SOURCES = import.meta.glob<string>('../../docs/*.md', { query: '?raw', import: 'default', eager: true });
const IMAGES = import.meta.glob<string>('../../docs/images/*.png', { import: 'default', eager: true });

export interface ManualPage {
  name: string;
  title: string;
  tokens: Token[];
}

/** The manual is built into the app, in the order in which the README's table lists it. */
export const MANUAL_PAGES: ManualPage[] = [...readme.matchAll(/^\| \[(.+?)\]\(docs\/([\w-]+)\.md\)/gm)].map(
  ([, title, name]) => ({
    name,
    title,
    tokens: lexer(SOURCES[`../../docs/${name}.md`]),
  }),
);

export function imageAddress({ href }: Tokens.Image): string {
  return IMAGES[`../../docs/${href}`];
}
