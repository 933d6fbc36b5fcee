import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { npmRun, ROOT } from '../support/cli.ts';
import { expect, test } from './fixtures.ts';

test('the tutorial’s steps make the manual’s pictures', ({ scratch }) => {
  expect(npmRun('screenshots', [scratch.folder])).toMatchObject({ status: 0 });
  expect(readdirSync(scratch.folder)).toEqual(readdirSync(join(ROOT, 'docs/images')));
});
