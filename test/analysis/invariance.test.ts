import fc from 'fast-check';
import { expect, test } from 'vitest';
import { RandomStream } from '../../core/math/random.ts';
import { analyse } from '../support/analyse.ts';
import { QUICK_PLAN, trialRows } from '../support/trial.ts';

const seeds = fc.integer({ min: 1, max: 1e6 });
const inclusionByName = ({ selection }) =>
  Object.fromEntries(selection.externalSubjects.map((name, k) => [name, selection.inclusion[k]]));

test('row order and patient names change nothing', async () => {
  await fc.assert(
    fc.asyncProperty(seeds, async (seed) => {
      const rows = trialRows({ seed, internal: 6, external: 3 });
      const rename = (name) => `patient ${[...name].reverse().join('')}`;
      const shuffled = [...new RandomStream(seed, 'rows').permutation(rows.length)].map((i) =>
        rows[i].with(1, rename(rows[i][1])),
      );
      const plain = await analyse(rows);
      const mixed = await analyse(shuffled);
      expect(mixed.result.resultHash).toBe(plain.result.resultHash);
      expect(mixed.result.analyses).toEqual(plain.result.analyses);
      expect(mixed.result.selection.externalSubjects).toEqual([
        ...new Set(shuffled.filter(([study]) => study === 'external').map((row) => row[1])),
      ]);
      for (const [name, probability] of Object.entries(inclusionByName(plain.result)))
        expect(inclusionByName(mixed.result)[rename(name)]).toBe(probability);
      const bit = mixed.result.selection.externalSubjects.indexOf(rename('E1'));
      expect(mixed.logEvidence.joint[1 << bit]).toBe(plain.logEvidence.joint[1]);
    }),
    { seed: 8, numRuns: 3 },
  );
});

test('when standardising, each study’s unit changes nothing but the unit of the answer', async () => {
  await fc.assert(
    fc.asyncProperty(
      seeds,
      fc.constantFrom(0.001, 0.37, 250),
      fc.integer({ min: -50, max: 50 }),
      async (seed, factor, shift) => {
        const rows = trialRows({ seed, internal: 6, external: 3, visits: 16 });
        const plan = { draws: 1000, standardise: { untilWeek: 20 } };
        const plain = (await analyse(rows, plan)).result;
        const scaled = (
          await analyse(
            rows.map((row) => row.with(3, row[0] === 'internal' ? factor * row[3] + shift : 7 * row[3])),
            plan,
          )
        ).result;
        scaled.selection.inclusion.forEach((probability, k) =>
          expect(probability).toBeCloseTo(plain.selection.inclusion[k], 6),
        );
        scaled.analyses.averaged.trend.forEach(({ mean, upper, sd }, year) => {
          const expected = plain.analyses.averaged.trend[year];
          expect((mean - shift) / factor).toBeCloseTo(expected.mean, 4);
          expect((upper - shift) / factor).toBeCloseTo(expected.upper, 4);
          expect(sd / factor).toBeCloseTo(expected.sd, 4);
        });
      },
    ),
    { seed: 9, numRuns: 3 },
  );
});

test('the seed moves the draws and not the probabilities', async () => {
  const first = await analyse(trialRows());
  const second = await analyse(trialRows(), { ...QUICK_PLAN, seed: 2 });
  expect(second.result.selection).toEqual(first.result.selection);
  expect(second.result.resultHash).not.toBe(first.result.resultHash);
});
