import { readdirSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { basename, join } from 'node:path';
import { scratchFolder } from '../support/cli.ts';
import { NAMED_GROUPS } from './options.ts';

const GROUPS = readdirSync(join(import.meta.dirname, 'groups')).map((name) => basename(name, '.ts'));
const wanted = NAMED_GROUPS.length > 0 ? NAMED_GROUPS : GROUPS;

const unknown = wanted.find((group) => !GROUPS.includes(group));
if (unknown) {
  console.error(`There is no group "${unknown}". Choose from ${GROUPS.join(', ')}.`);
  process.exit(2);
}

process.env.BASE_HTA_SHARED ??= '../shared';
console.log(`${availableParallelism()} cores of ${cpus()[0].model}, Node ${process.versions.node}`);
for (const group of wanted) {
  const scratch = scratchFolder();
  try {
    await (await import(`./groups/${group}.ts`)).default(scratch);
  } finally {
    scratch.remove();
  }
}
