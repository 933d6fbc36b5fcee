import { expect, test } from 'vitest';
import { npmRun } from '../support/cli.ts';

test('the study on real patients runs, on one split', () => {
  const { status, stdout } = npmRun('study:renal', ['--splits', '1', '--models', 'published', '--drifts', '0']);
  expect(status).toBe(0);
  expect(stdout).toContain('1 splits of 331 patients');
  expect(stdout.match(/^\| published \| 0 \| [a-z]+( \| [01]\.00){2}( \| \d+\.\d+){2} \|$/gm)).toHaveLength(4);
});
