import { openSync, readdirSync, readFileSync, renameSync } from 'node:fs';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { fileOf, writeWhole } from '../../core/actions/export/write.ts';
import { scratchFolder } from '../support/cli.ts';

// Linux never holds a file, so these two fail as Windows makes them.
vi.mock('node:fs', async (original) => {
  const fs = await original();
  return { ...fs, openSync: vi.fn(fs.openSync), renameSync: vi.fn(fs.renameSync) };
});

let scratch;
beforeEach(() => (scratch = scratchFolder()));
afterEach(() => {
  vi.resetAllMocks();
  scratch.remove();
});

const refusal = (code) => () => {
  throw Object.assign(new Error(code), { code });
};

test('a file that is held for a moment is replaced when it is let go', async () => {
  const path = scratch.write('a.docx', 'old');
  renameSync.mockImplementationOnce(refusal('EPERM')).mockImplementationOnce(refusal('EBUSY'));
  await writeWhole([fileOf(path, 'new')], true);
  expect(readFileSync(path, 'utf8')).toBe('new');
});

test('a file that stays held is named, and no file of its set is replaced', async () => {
  const paths = ['chain.txt', 'index.txt'].map((name) => scratch.write(name, 'old'));
  const open = openSync.getMockImplementation();
  openSync.mockImplementation((path, flags) =>
    (path === paths[1] && flags === 'r+' ? refusal('EBUSY') : open)(path, flags),
  );
  await expect(
    writeWhole(
      paths.map((path) => fileOf(path, 'new')),
      true,
    ),
  ).rejects.toMatchObject({
    name: 'InputError',
    message: expect.stringMatching(/index\.txt: another program, such as Word.*Close it/),
  });
  expect(readdirSync(scratch.folder).map((name) => readFileSync(scratch.path(name), 'utf8'))).toEqual(['old', 'old']);
});
