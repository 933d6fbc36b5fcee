import * as z from 'zod';
import { dataSettingsSchema, stepSchema } from '../data/settings.ts';
import { InputError, messageOf } from '../errors.ts';
import { quotedList } from '../wording.ts';
import { mcmcSchema, MOST_DRAWS, subsetsSchema } from './sampler-settings.ts';

const variance = z.number().min(1e-12).max(1e18);

const priorSchema = z.strictObject({
  levelVariance: variance
    .default(100)
    .describe('The prior variance of the starting, turning-point and plateau levels.'),
  slopeVariance: variance.default(270_400).describe('The prior variance of the two slopes, per year.'),
  gammaShape: z
    .number()
    .min(1e-6)
    .max(1e6)
    .default(0.01)
    .describe("The shape of the gamma prior on each study's precision."),
  gammaRate: z.number().min(1e-18).max(1e18).default(0.01).describe('The rate of that prior.'),
  inclusion: z
    .number()
    .gt(0)
    .lt(1)
    .default(0.5)
    .describe('The prior probability that an external patient is relevant.'),
  turningPoint: z
    .strictObject({ mean: z.number().min(-100).max(100).default(2), sd: z.number().min(0.01).max(1000).default(1) })
    .prefault({})
    .describe('The normal prior on the turning point, in years, cut to lie before the plateau.'),
  logRhoVariance: z.number().min(1e-4).max(1e4).default(100).describe('The prior variance of log ρ, with ρ in years.'),
});

const share = z.number().min(0).lt(1).optional();

const robustSchema = z
  .strictObject({
    subjectShare: share.describe(
      'The share of the variance that is a lasting patient effect. Estimated from the internal study if absent.',
    ),
    noiseShare: share.describe(
      'The share of the variance that is assay noise. Estimated from the internal study if absent.',
    ),
    knotYears: z
      .number()
      .min(0)
      .max(100)
      .optional()
      .describe('The time after which the curve may leave its early course. The last internal visit if absent.'),
  })
  .refine(({ subjectShare = 0, noiseShare = 0 }) => subjectShare + noiseShare < 1 - 1e-9, {
    error: '"subjectShare" and "noiseShare" must add up to less than 1',
  });

export const planSchema = z.strictObject({
  model: z
    .enum(['published', 'robust'])
    .default('published')
    .describe("The paper's model, or one that adds a lasting patient effect, assay noise and a freer late curve."),
  robust: robustSchema.optional().describe('Settings of the robust model; the published model ignores them.'),
  engine: z
    .enum(['exact', 'mcmc'])
    .default('exact')
    .describe("How the posterior is computed: by quadrature, or by the paper's Markov chains."),
  mcmc: mcmcSchema.optional().describe('Settings of the mcmc engine; the exact engine ignores them.'),
  subsets: subsetsSchema
    .optional()
    .describe('How the exact engine samples the subsets when they are too many to list.'),
  plateauYears: z.number().min(0.1).max(100).default(6).describe('The time from which the mean is assumed flat.'),
  standardise: z
    .strictObject({ untilWeek: z.number().min(0).default(10) })
    .nullable()
    .prefault({})
    .describe('Put each study on the scale of its own early values; null fits the values as they are.'),
  prior: priorSchema.prefault({}),
  seed: z.int().default(1).describe('Fixes every random number.'),
  draws: z
    .int()
    .min(100)
    .max(MOST_DRAWS)
    .default(20_000)
    .describe('Posterior draws for each analysis, under the exact engine.'),
  outcome: z
    .strictObject({ name: z.string().max(80).optional(), unit: z.string().max(40).optional() })
    .optional()
    .describe('What charts and reports call the outcome.'),
  reasons: z
    .record(z.string(), z.string())
    .optional()
    .describe('Why a setting departs from its default, by its key, such as "prior.inclusion".'),
  data: dataSettingsSchema.optional().describe('How to read the files.'),
  prepare: z.array(stepSchema).optional().describe('Declared changes to the data.'),
});

/** A plan with every default filled in. */
export type Plan = z.output<typeof planSchema>;

function describeIssue(issue: z.core.$ZodIssue): string {
  const key = issue.path.join('.');
  if (issue.code === 'unrecognized_keys') {
    const keys = quotedList(issue.keys.map((name) => (key ? `${key}.${name}` : name)));
    return `unknown key ${keys}. Check the spelling against the reference, or remove it.`;
  }
  const fault = issue.message.replace(/^Invalid (input|option): /, '').replace(/^./, (letter) => letter.toLowerCase());
  return key
    ? `"${key}": ${fault}. Correct it, or leave the key out for its default.`
    : `${fault}. A plan is a JSON object.`;
}

/** Checks a plan and fills in its defaults. `source` names it in errors. */
export function resolvePlan(input: unknown, source = 'The plan'): Plan {
  const parsed = planSchema.safeParse(input);
  if (parsed.success) {
    const plan = parsed.data;
    // Filled in only where they apply, so that other plans, and locks on them, stay as they were.
    return plan.engine === 'mcmc' ? { ...plan, mcmc: mcmcSchema.parse(plan.mcmc ?? {}) } : plan;
  }
  const { issues } = parsed.error;
  throw new InputError(issues.map((issue) => `${source}: ${describeIssue(issue)}`).join('\n'), {
    setting: issues[0].path.join('.'),
  });
}

export function parsePlanText(text: string, source: string): Plan {
  let input: unknown;
  try {
    input = JSON.parse(text);
  } catch (error) {
    throw new InputError(
      `${source}: this is not valid JSON (${messageOf(error)}). Look for a missing or extra comma, quotation mark or bracket.`,
    );
  }
  return resolvePlan(input, source);
}

/** Every default, even of the settings that a plan leaves out until they apply. */
export const DEFAULT_PLAN = resolvePlan({ mcmc: {}, subsets: {} });
