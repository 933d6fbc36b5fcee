import { execFileSync } from 'node:child_process';
import { report } from '../measure.ts';

const MUTATIONS = 200_000;
const SCRIPT = `
  const { fuzz } = await import('./test/data/sas7bdat-fuzz.ts');
  console.log(JSON.stringify({ ...fuzz(${MUTATIONS}, 1), megabytes: process.resourceUsage().maxRSS / 1000 }));`;

/** A crash, a hang or a heap past 256 MB ends the child, and so fails the group. */
export default function () {
  const flags = ['--max-old-space-size=256', '--input-type=module', '--eval', SCRIPT];
  const { refused, slowestMs, megabytes } = JSON.parse(execFileSync(process.execPath, flags, { timeout: 900_000 }));
  report(
    `sas7bdat: the slowest of ${MUTATIONS.toLocaleString('en')} mutated files (${refused.toLocaleString('en')} refused)`,
    { seconds: slowestMs / 1000, megabytes },
    { seconds: 1, megabytes: 300 },
  );
}
