import { createRequire } from 'node:module';

export function fontFile(name: string): string {
  return createRequire(import.meta.url).resolve(`dejavu-fonts-ttf/ttf/${name}.ttf`);
}

const BEYOND_FONT = /[^\p{sc=Latin}\p{sc=Greek}\p{sc=Cyrillic}\p{sc=Common}\p{sc=Inherited}]|[^\0-\u2aff]/gu;

/** The font has no Chinese, for one. Code points keep two such names apart, where empty boxes would not. */
export function withinFont<Value>(value: Value): Value {
  const spell = (character: string): string => `[U+${(character.codePointAt(0) as number).toString(16).toUpperCase()}]`;
  return JSON.parse(JSON.stringify(value).replace(BEYOND_FONT, spell)) as Value;
}
