// What other systems do to a project's file, as far as it can be made to happen here.
import Sqlite from 'better-sqlite3';
import { copyFileSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, win32 } from 'node:path';
import { afterEach, beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { attempting, startAttempt, unsavedAttempts } from '../../core/store/attempts.ts';
import { openProject, using } from '../../core/store/open.ts';
import { UNLOCKED } from '../../core/store/standing.ts';
import { explainingFaults, LEAST_GLIBC } from '../../core/store/storage-errors.ts';
import { read } from '../docs/pages.ts';
import { scratchFolder } from '../support/cli.ts';

let scratch;
let project;
beforeEach(() => {
  scratch = scratchFolder();
  project = openProject(scratch.path('p.base'), { create: true });
});
afterEach(() => {
  project.close();
  scratch.remove();
});

const SPECIFICATION = { label: 'Analysis', standing: UNLOCKED };
const outcomesIn = (name) =>
  using(openProject(scratch.path(name)), (other) => unsavedAttempts(other).map(({ outcome }) => outcome));
const onLinux = test.runIf(process.platform === 'linux');

test('a commit is flushed as macOS needs', () => {
  expect(['synchronous', 'fullfsync'].map((name) => project.db.pragma(name, { simple: true }))).toEqual([3, 1]);
});

test('an attempt that nobody holds is interrupted, although a process of its number is alive on its computer', async () => {
  startAttempt(project, SPECIFICATION);
  scratch.write('p.base-running-1', '');
  scratch.write('p.base-running-notes', 'mine');
  expect(await outcomesIn('p.base')).toEqual(['interrupted']);
  expect(readdirSync(scratch.folder)).toEqual(['p.base', 'p.base-running-notes']);
});

onLinux('an attempt that is held is running, also through a link, but not in a copy', async () => {
  symlinkSync(project.path, scratch.path('link.base'));
  await attempting(project, SPECIFICATION, async () => {
    copyFileSync(project.path, scratch.path('copy.base'));
    for (const name of ['p.base', 'link.base']) expect(await outcomesIn(name)).toEqual(['running']);
    expect(await outcomesIn('copy.base')).toEqual(['interrupted']);
  });
  expect(readdirSync(scratch.folder)).toEqual(['copy.base', 'link.base', 'p.base']);
});

onLinux('a path that is too long for SQLite is not called read-only', () => {
  const folder = join(scratch.folder, ...Array(3).fill('f'.repeat(200)));
  mkdirSync(folder, { recursive: true });
  expect(() => openProject(join(folder, 'p.base'), { create: true })).toThrow(/path of \d+ characters may be too long/);
});

test('on Windows, a long path reaches SQLite in the form that has no limit', async () => {
  vi.resetModules();
  vi.doMock('node:path', () => win32);
  onTestFinished(() => vi.doUnmock('node:path'));
  const { sqlitePath } = await import('../../core/store/sqlite-path.ts');
  const long = `${'f'.repeat(245)}\\p.base`;
  expect(['C:\\p.base', `C:\\${long}`, `\\\\server\\share\\${long}`].map(sqlitePath)).toEqual([
    'C:\\p.base',
    `\\\\?\\C:\\${long}`,
    `\\\\?\\UNC\\server\\share\\${long}`,
  ]);
});

onLinux('a Linux that is too old for SQLite’s module is told which glibc it needs, as the manual is', () => {
  const folder = dirname(createRequire(import.meta.url).resolve('better-sqlite3/package.json'));
  const module = readFileSync(join(folder, `prebuilds/linux-${process.arch}.node`), 'latin1');
  const needed = Math.max(...[...module.matchAll(/GLIBC_2\.(\d+)/g)].map(([, minor]) => Number(minor)));
  expect(LEAST_GLIBC).toBe(`2.${needed}`);
  for (const file of ['docs/installing.md', 'build/electron-builder.json']) expect(read(file)).toContain(LEAST_GLIBC);

  // A module that asks for a glibc of the future gets the loader's own refusal.
  const future = Buffer.from(module.replaceAll(`GLIBC_${LEAST_GLIBC}`, 'GLIBC_9.99'), 'latin1');
  const open = () => new Sqlite(project.path, { nativeBinding: scratch.write('future.node', future) });
  expect(() => explainingFaults('p.base', open)).toThrow(/too old.*glibc 2\.\d+ or later/);
});
