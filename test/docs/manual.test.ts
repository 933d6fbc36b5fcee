import { expect, test } from 'vitest';
import { MANUAL_PAGES } from '../../renderer/help/manual-pages.ts';
import { anchorOf, passagesOf } from '../../renderer/help/passages.ts';
import { SCREEN_PAGES } from '../../renderer/help/screen-pages.ts';
import { search } from '../../renderer/help/search.ts';
import { PAGES, read } from './pages.ts';

const PASSAGES = MANUAL_PAGES.flatMap(passagesOf);
const addressesFor = (query) => search(PASSAGES, query).map(({ address }) => address);

const ADDRESSES = MANUAL_PAGES.flatMap(({ name }) => [
  name,
  ...[...read(`docs/${name}.md`).matchAll(/^#+ (.+)/gm)].map(([, heading]) => `${name}#${anchorOf(heading)}`),
]);

test('each screen links to a place in the manual', () => {
  const screens = [...read('renderer/router.ts').matchAll(/name: '(\w+)'/g)].map(([, name]) => name);
  expect([...Object.keys(SCREEN_PAGES), 'Manual'].sort()).toEqual(screens.sort());
  expect(Object.values(SCREEN_PAGES).filter((address) => !ADDRESSES.includes(address))).toEqual([]);
});

test('every link to a heading finds it', () => {
  const linked = PAGES.flatMap((page) =>
    [...read(page).matchAll(/\]\(([\w-]+\.md)?(#[^)]+)\)/g)].map(
      ([, file = page, anchor]) => file.replace(/^docs\/|\.md$/g, '') + anchor,
    ),
  );
  expect(linked.length).toBeGreaterThan(30);
  expect(linked.filter((address) => !ADDRESSES.includes(address))).toEqual([]);
});

test('a search gives the definition first, then the section of that name, and each section once', () => {
  const found = addressesFor('  TIPPING point ');
  expect(found.slice(0, 2)).toEqual(['glossary', 'checks#tipping-point']);
  expect(new Set(found).size).toBe(found.length);
  expect(search(PASSAGES, 'waning')[0].text).toMatch(/^Waning · An assumed loss/);
  expect(addressesFor('reviewer’s question')).toEqual(addressesFor("reviewer's question"));
  expect(['', 'tipping zebra', '(['].map(addressesFor)).toEqual([[], [], []]);
});
