// Remakes the hashes that the qualification expects: node test/studies/known-hashes.ts
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { bundleScript } from '../support/bundle.ts';
import { ROOT } from '../support/cli.ts';
import { inlineWork } from '../support/analyse.ts';

// The cases are loaded in a way that only Vite knows.
const { KNOWN_CASES, knownAnswerFindings, HASH_FINDING } = await import(
  await bundleScript(join(ROOT, 'core/qualify/known-answers.ts'))
);

const hashes = {};
for (const known of KNOWN_CASES) {
  const findings = await knownAnswerFindings(known, inlineWork());
  const faults = findings.filter(({ what, passed }) => !passed && what !== HASH_FINDING);
  if (faults.length > 0)
    throw new Error(`No hash is taken from wrong answers, as in "${known.title}": ${JSON.stringify(faults)}`);
  hashes[known.title] = findings.find(({ what }) => what === HASH_FINDING).observed;
}
writeFileSync(join(ROOT, 'core/qualify/known-hashes.json'), `${JSON.stringify(hashes, null, 2)}\n`);
