import * as z from 'zod';
import { dataSettingsSchema, eventsSchema, EVIDENCE_KEYS, stepSchema } from '../data/settings.ts';
import { AXIS_UNITS } from '../time-axis.ts';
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
    .strictObject({
      mean: z.number().min(-100).max(100).default(2).describe('Its mean, in years.'),
      sd: z.number().min(1e-5).max(1000).default(1).describe('Its SD, in years.'),
    })
    .prefault({})
    .describe('The normal prior on the turning point, in years, cut to lie before the plateau.'),
  logRhoVariance: z.number().min(1e-4).max(1e4).default(100).describe('The prior variance of log ρ, with ρ in years.'),
  timeScaleYears: z
    .number()
    .min(1e-4)
    .max(100)
    .optional()
    .describe(
      "The unit of time of the priors that have no other: log ρ is centred on it, and the robust model's late slope is per that time. One year if absent.",
    ),
});

/** The keys of a plan that belong to no one model. */
export const commonPlanSchema = z.strictObject({
  engine: z
    .enum(['exact', 'mcmc'])
    .default('exact')
    .describe("How the posterior is computed: by quadrature, or by the paper's Markov chains."),
  mcmc: mcmcSchema.optional().describe('Settings of the mcmc engine; the exact engine ignores them.'),
  subsets: subsetsSchema
    .optional()
    .describe('How the exact engine samples the subsets when they are too many to list.'),
  plateauYears: z.number().min(0.005).max(100).default(6).describe('The time from which the mean is assumed flat.'),
  reportYears: z
    .array(z.number().min(0).max(200))
    .min(1)
    .max(60)
    .optional()
    .describe(
      'The times at which the mean is reported; the last is the headline. Round times up to and including the plateau if absent.',
    ),
  timeUnit: z
    .enum(AXIS_UNITS)
    .optional()
    .describe('The unit in which screens, charts and tables show time. Years if absent. Every key stays in years.'),
  direction: z
    .enum(['rises', 'falls'])
    .optional()
    .describe(
      "Which way the outcome moves at first: up, as in the paper's curve, or down, as in its mirror image. It rises if absent.",
    ),
  transform: z
    .enum(['none', 'log'])
    .optional()
    .describe('"log" fits the logarithm of a skewed, positive outcome. Results are still of its arithmetic mean.'),
  analysis: z
    .enum(['averaged', 'selected', 'pooled', 'none'])
    .optional()
    .describe('Which of the four analyses the summary and the scenarios lead with. "averaged" if absent.'),
  standardise: z
    .strictObject({ untilWeek: z.number().min(0).default(10).describe('The early values are those up to this week.') })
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
  ...EVIDENCE_KEYS,
  events: eventsSchema
    .optional()
    .describe('What each kind of event in the files means. Values after a patient’s first event are left out.'),
  data: dataSettingsSchema.optional().describe('How to read the files.'),
  prepare: z.array(stepSchema).optional().describe('Declared changes to the data.'),
});

export type CommonPlan = z.output<typeof commonPlanSchema>;
export type Engine = CommonPlan['engine'];
