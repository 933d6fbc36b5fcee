import { existsSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { resolvePlan } from '../../core/analysis/plan.ts';
import { USAGE } from '../../core/hosts/cli/usage.ts';
import { ROOT } from '../support/cli.ts';
import { blocksOf, PAGES, read } from './pages.ts';

const ALL = ['README.md', ...PAGES];

test('every link and picture exists, and the README lists every page', () => {
  const targets = ALL.flatMap((page) =>
    [...read(page).matchAll(/\]\((?!https?:|#)([^)#]+)/g)].map(([, target]) => join(dirname(page), target)),
  );
  expect(targets.filter((target) => !existsSync(join(ROOT, target)))).toEqual([]);
  expect(PAGES.filter((page) => !read('README.md').includes(`](${page})`))).toEqual([]);
});

test('every npm script that the docs name exists', () => {
  const named = ALL.flatMap((page) => [...read(page).matchAll(/npm run ([\w:]+)/g)].map(([, name]) => name));
  expect(Object.keys(JSON.parse(read('package.json')).scripts)).toEqual(expect.arrayContaining(named));
});

test('every plan in the docs is valid', () => {
  const plans = PAGES.flatMap((page) => blocksOf(page, 'json'));
  expect(plans.length).toBeGreaterThan(0);
  for (const plan of plans) expect(() => resolvePlan(JSON.parse(plan))).not.toThrow();
});

test('the help names every command, and the reference holds the help', () => {
  for (const file of readdirSync(join(ROOT, 'core/hosts/cli/commands')))
    expect(USAGE).toContain(`base-hta ${file.replace('.ts', '')} `);
  expect(read('docs/reference.md')).toContain(USAGE);
});

test('every requirement names tests, and each of them exists', () => {
  const rows = read('docs/requirements.md')
    .split('\n')
    .filter((line) => /^\| [A-Z]\d+ /.test(line));
  expect(rows.length).toBeGreaterThan(30);
  for (const row of rows) {
    const cited = [...row.matchAll(/`([\w/.-]+\.ts)`: “(.+?)”/g)];
    expect(cited.length, row).toBeGreaterThan(0);
    for (const [, file, title] of cited) {
      const titles = [...read(`test/${file}`).matchAll(/(?:\btest|\))\(\s*(['"`])(.+?)\1,\s*(?:async )?\(/g)].map(
        (match) => match[2],
      );
      expect(
        titles.some((candidate) => candidate.includes(title)),
        `${file}: ${title}`,
      ).toBe(true);
    }
  }
});
