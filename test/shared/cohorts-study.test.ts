import { expect, test } from 'vitest';
import { npmRun } from '../support/cli.ts';

test('the study on real patients runs, on one split of each cohort', () => {
  const { status, stdout } = npmRun('study:cohorts', ['--splits', '1', '--models', 'mixture', '--scenarios', 'half']);
  expect(status).toBe(0);
  expect(stdout).toContain('haematocrit 344, lung 154, prothrombin 155, bilirubin 112, acuity 947');
  expect(stdout).toMatch(/^\| half \| mixture \| 5( \| \d+\.\d\d){5} \|$/m);
  expect(stdout.match(/^\| half \| [a-z]+ \| mixture \| [01]\.00( \| \d+\.\d\d){3} \|$/gm)).toHaveLength(5);
});
