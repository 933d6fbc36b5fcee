import { createRequire } from 'node:module';
import { join } from 'node:path';

const resolve = createRequire(import.meta.url).resolve;

export const fontFile = (name: string): string => resolve(`dejavu-fonts-ttf/ttf/${name}.ttf`);

/** For Chinese and Japanese. It is large, and is read only for a document that needs it. */
export const eastAsianFontFile = (): string =>
  join(resolve('@embedpdf/fonts-sc'), '../../fonts/NotoSansHans-Regular.otf');

/** Their punctuation, kana, the common ideographs, and full-width forms. */
const EAST_ASIAN = String.raw`[\u3000-\u30ff\u3400-\u4db5\u4e00-\u9fa5\uff01-\uff9f]`;
const IN_MAIN_FONT = String.raw`(?=[\0-\u2aff])[\p{sc=Latin}\p{sc=Greek}\p{sc=Cyrillic}\p{sc=Common}\p{sc=Inherited}]`;
const CONFIDENTIAL_MARKS = String.raw`[\ue000\ue001]`;
const BEYOND_FONTS = new RegExp(`(?!${IN_MAIN_FONT}|${EAST_ASIAN}|${CONFIDENTIAL_MARKS})[^]`, 'gu');

export const hasEastAsian = (text: string): boolean => new RegExp(EAST_ASIAN).test(text);

/** A text in pieces, with those in Chinese or Japanese at the odd places. */
export const splitByScript = (text: string): string[] => text.split(new RegExp(`(${EAST_ASIAN}+)`));

/** The fonts have no Korean, for one. Code points keep two such names apart, where empty boxes would not. */
export function withinFont<Value>(value: Value): Value {
  const spell = (character: string): string => `[U+${(character.codePointAt(0) as number).toString(16).toUpperCase()}]`;
  return JSON.parse(JSON.stringify(value).replace(BEYOND_FONTS, spell)) as Value;
}
