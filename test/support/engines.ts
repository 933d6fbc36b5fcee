import { expect } from 'vitest';
import { TELLING_GAP, trendGaps } from '../../core/analysis/checks/compare-engines.ts';

/** Enough of the first step for tests that look only at the second. */
export const BRIEF_FIRST_STEP = { evidenceDraws: 100, evidenceBurnIn: 50, subsetDraws: 20 };

/** The quickest way to a run of the published model, for tests that never look at its numbers. */
export const BRIEF_CHAINS = { ...BRIEF_FIRST_STEP, chains: 2, iterations: 100, thin: 1, burnIn: 50 };

export function expectSameTrends(exact, chains, names) {
  for (const name of names)
    expect(Math.max(...trendGaps(exact.analyses[name], chains.analyses[name])), name).toBeLessThan(TELLING_GAP);
}

/** JSON turns NaN and the infinities into null, so they are looked for before it does. */
export function expectFinite(value) {
  JSON.stringify(value, (key, inner) => {
    if (typeof inner === 'number' && !Number.isFinite(inner)) throw new Error(`"${key}" is ${inner}.`);
    if (typeof inner === 'string') expect(inner).not.toMatch(/NaN|undefined|Infinity/);
    return inner;
  });
}

export const textOf = (blocks) => blocks.map(({ text = '' }) => text).join('\n');
export const tableIn = (blocks, id) => blocks.find(({ table }) => table?.id === id).table;
