import { availableParallelism, cpus } from 'node:os';
import { scratchFolder } from '../support/cli.ts';

const GROUPS = ['engine', 'reading'];
const wanted = process.argv.length > 2 ? process.argv.slice(2) : GROUPS;

process.env.BASE_HTA_SHARED ??= '../shared';
console.log(`${availableParallelism()} cores of ${cpus()[0].model}, Node ${process.versions.node}`);
for (const group of wanted) {
  const scratch = scratchFolder();
  try {
    await (await import(`./${group}.ts`)).default(scratch);
  } finally {
    scratch.remove();
  }
}
