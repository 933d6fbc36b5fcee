import { gzipSync } from 'node:zlib';
import { afterAll, expect, test } from 'vitest';
import { cli, scratchFolder } from '../support/cli.ts';

const scratch = scratchFolder();
afterAll(scratch.remove);

const lines = (count, lineOf) =>
  `study,subject,time,value\n${Array.from({ length: count }, (_, k) => lineOf(k)).join('\n')}\n`;

test.each([
  ['rows.csv', () => lines(1, () => '\n'.repeat(2_100_000)), /limit of 2,000,000 rows/],
  ['patients.csv', () => lines(100_001, (k) => `internal,P${k},1,2`), /limit of 100,000 patients/],
  ['large.csv', () => lines(900_000, (k) => `internal,P${k % 999},${k},2`), /memory limit/],
  ['packed.dsjc', () => gzipSync(Buffer.alloc(260e6, ' '), { level: 1 }), /250 MB when unpacked/],
])('under a memory cap, %s is refused and does not crash', (name, contentOf, message) => {
  const env = { ...process.env, NODE_OPTIONS: '--max-old-space-size=128' };
  expect(cli(['inspect', scratch.write(name, contentOf())], { env })).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(message),
  });
});
