import { copyFileSync, existsSync, readFileSync, statSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, test } from 'vitest';
import { lockDraft } from '../../core/actions/run/lock.ts';
import { projectState } from '../../core/app/project-state.ts';
import { openProject } from '../../core/store/open.ts';
import { listSignatures, signRun } from '../../core/store/signatures.ts';
import { cli, scratchFolder } from '../support/cli.ts';
import { dossierOf } from '../support/dossier.ts';
import { PASSWORD, runDraft, tamper, verify } from '../support/project.ts';

let scratch;
beforeEach(() => (scratch = scratchFolder()));
afterEach(() => scratch.remove());

const DAMAGE = {
  'cut short': (path) => truncateSync(path, statSync(path).size - 100),
  'an edited run': (path) => tamper(path, (db) => db.exec("UPDATE runs SET user = 'another' WHERE id = 1")),
  'an edited draw': (path) =>
    tamper(path, (db) =>
      db.exec('UPDATE blobs SET bytes = zeroblob(length(bytes)) WHERE id = (SELECT max(id) FROM blobs)'),
    ),
};

function damaged(format, damage) {
  const path = scratch.path('p.base');
  copyFileSync(join(import.meta.dirname, `formats/format-${format}.base`), path);
  DAMAGE[damage](path);
  return path;
}

test.each([2, 3].flatMap((format) => Object.keys(DAMAGE).map((damage) => [format, damage])))(
  'a project that fails verification opens read-only: format %d, %s',
  async (format, damage) => {
    const path = damaged(format, damage);
    const before = readFileSync(path);
    const { fault } = await verify(path);
    const project = openProject(path);
    expect(fault).toBeTruthy();
    expect(projectState(project).fault).toBe(fault);
    expect(new Set(listSignatures(project).map(({ isValid }) => isValid))).toEqual(new Set([false]));
    for (const change of [runDraft, dossierOf, lockDraft, () => signRun(project, 1, 'Test Author', 'author', PASSWORD)])
      await expect((async () => change(project))()).rejects.toThrow(/fails verification, so it is read-only/);
    project.close();
    expect(readFileSync(path).equals(before)).toBe(true);
  },
);

test('its trail is written out only with the fault stated', () => {
  const path = damaged(3, 'cut short');
  const { status, stderr } = cli(['audit', '--project', path, '--out', scratch.path('trail.csv')]);
  expect([status, stderr]).toEqual([0, expect.stringContaining('fails verification')]);
  expect(readFileSync(scratch.path('trail.csv'), 'utf8').split('\n')[0]).toMatch(/FAULT.*cut short by 100 bytes/);
});

test('a failed export leaves an empty file empty', () => {
  const path = scratch.write('empty.base', '');
  const { status, stderr } = cli(['export', '--project', path, '--out', scratch.path('a.pdf')]);
  expect([status, statSync(path).size, existsSync(scratch.path('a.pdf'))]).toEqual([2, 0, false]);
  expect(stderr).toContain('holds no project');
});
