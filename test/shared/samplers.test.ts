import { readFileSync } from 'node:fs';
import { afterAll, expect, test } from 'vitest';
import { cliJson, scratchFolder } from '../support/cli.ts';
import { BRIEF_FIRST_STEP, expectSameTrends } from '../support/engines.ts';
import { sharedPath } from './folder.ts';

const scratch = scratchFolder();
afterAll(scratch.remove);
const read = (name, file) => JSON.parse(readFileSync(sharedPath('reference', name, file), 'utf8'));

function run(name, changes) {
  const plan = scratch.write('plan.json', { ...read(name, 'plan.json'), ...changes });
  return cliJson([
    'run',
    '--data',
    sharedPath('reference', name, 'data.csv'),
    '--plan',
    plan,
    '--project',
    scratch.path('p.base'),
  ]);
}

test.each(['well-separated', 'look-alike', 'ragged', 'ragged-robust', 'renal', 'renal-robust'])(
  'on %s, the chains’ pooled and none agree with the exact engine within Monte Carlo error',
  (name) => {
    const chains = run(name, { engine: 'mcmc', mcmc: { ...BRIEF_FIRST_STEP, chains: 2, thin: 5 } });
    expectSameTrends(run(name, {}), chains, ['pooled', 'none']);
  },
);

test.each(['look-alike', 'renal'])('forced on %s, the subset sampler is within 0.02 of the reference', (name) => {
  const { selection } = run(name, { subsets: { method: 'sample' }, draws: 500 });
  read(name, 'expected.json').selection.inclusion.forEach((p, k) =>
    expect(Math.abs(selection.inclusion[k] - p)).toBeLessThan(0.02),
  );
});
