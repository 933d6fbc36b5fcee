import * as z from 'zod';

const count = (least: number, most: number, usual: number, meaning: string): z.ZodDefault<z.ZodInt> =>
  z.int().min(least).max(most).default(usual).describe(meaning);

/** The most draws that an analysis may hold, under either engine. */
export const MOST_DRAWS = 1_000_000;
const FEWEST_KEPT = 20;

/** The defaults are the paper's, but for the number of chains: it pooled 100. */
export const mcmcSchema = z
  .strictObject({
    chains: count(1, 1000, 4, 'Independent runs of both steps, whose draws are pooled.'),
    estimator: z
      .enum(['harmonic', 'pajor'])
      .default('harmonic')
      .describe(
        "Step 1: the paper's harmonic mean, or Pajor's corrected arithmetic mean, which is slower and far more accurate.",
      ),
    evidenceDraws: count(100, 1_000_000, 4000, "Step 1: the draws behind each subset's marginal likelihood."),
    evidenceBurnIn: count(50, 1_000_000, 1000, 'Step 1: the iterations discarded before those.'),
    subsetDraws: count(
      10,
      1_000_000,
      1000,
      'Step 1: draws of the subset, from which the representative one is chosen.',
    ),
    iterations: count(FEWEST_KEPT, 10_000_000, 10_000, 'Step 2: the iterations of each chain after its burn-in.'),
    thin: count(1, 10_000, 10, 'Step 2: one iteration in this many is kept.'),
    burnIn: count(0, 1_000_000, 1000, 'Step 2: the iterations discarded first.'),
  })
  .refine(({ iterations, thin }) => iterations >= FEWEST_KEPT * thin, {
    error: `"iterations" must be at least ${FEWEST_KEPT} times "thin"`,
  })
  .refine(({ chains, iterations, thin }) => chains * Math.floor(iterations / thin) <= MOST_DRAWS, {
    error: () => `"chains" times "iterations" over "thin" must be at most ${MOST_DRAWS.toLocaleString('en')}`,
  });

export type McmcSettings = z.output<typeof mcmcSchema>;

export const subsetsSchema = z.strictObject({
  method: z
    .enum(['auto', 'sample'])
    .default('auto')
    .describe(
      '"auto" computes every subset of up to 16 external patients, or 14 under the mixture model, and samples beyond that; "sample" always samples.',
    ),
  chains: count(2, 32, 4, 'Chains over the subsets, from spread-out starts.'),
  iterations: z
    .int()
    .min(100)
    .max(100_000)
    .nullable()
    .default(null)
    .describe(
      'The iterations of each chain; null takes from 3,000 for a few patients down to 1,000 for many, or from 5,000 to 300 under the mixture model.',
    ),
  burnIn: count(20, 100_000, 300, 'The iterations discarded first.'),
});

export type SubsetSettings = z.output<typeof subsetsSchema>;
