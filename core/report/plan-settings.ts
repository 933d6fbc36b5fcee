import type { Plan } from '../analysis/plan.ts';
import { valueAt } from '../differences.ts';
import { MODEL_LABELS } from './labels.ts';

/** Each setting of the analysis as the Plan screen and the appendix explain it. */

export interface PlanSetting {
  key: string;
  label: string;
  explanation: string;
  /** The appendix gives this as the reason when the default is kept. */
  whyDefault: string;
  /** The values that it can take, and their labels. Without them it is a number. */
  choices?: Record<string, string>;
  /** What stands for it while it is not set. */
  whenAbsent?: string;
}

export interface SettingGroup {
  title: string;
  /** The group applies only under this value of another setting. */
  when?: [key: string, value: string];
  settings: PlanSetting[];
}

const AS_PAPER = 'As in the paper.';

export const SETTING_GROUPS: SettingGroup[] = [
  {
    title: 'Model',
    settings: [
      {
        key: 'model',
        label: 'Model',
        choices: MODEL_LABELS,
        explanation:
          'The published model is the paper’s. The robust one adds lasting differences between patients, assay noise and a free late course. Its intervals are wider, and held up better on real patients.',
        whyDefault: 'The model of the paper.',
      },
      {
        key: 'plateauYears',
        label: 'Plateau time (years)',
        explanation: 'From this time on the mean is assumed to stay flat. The data cannot test this.',
        whyDefault: AS_PAPER,
      },
      {
        key: 'standardise',
        label: 'Standardise',
        explanation:
          'Measures each study against the mean and spread of its own early values, so that studies with different doses or assays can be compared by shape.',
        whyDefault: AS_PAPER,
      },
      {
        key: 'standardise.untilWeek',
        label: 'Early values end at week',
        explanation: 'Visits up to this week give each study its mean and spread.',
        whyDefault: AS_PAPER,
      },
    ],
  },
  {
    title: 'Robust model',
    when: ['model', 'robust'],
    settings: [
      {
        key: 'robust.subjectShare',
        label: 'Patient share',
        explanation: 'The share of the variance that is a lasting difference between patients, from 0 to 1.',
        whenAbsent: 'estimated',
        whyDefault: 'By REML from the internal study.',
      },
      {
        key: 'robust.noiseShare',
        label: 'Noise share',
        explanation: 'The share of the variance that is assay noise, which is new at every visit.',
        whenAbsent: 'estimated',
        whyDefault: 'By REML from the internal study.',
      },
      {
        key: 'robust.knotYears',
        label: 'Knot (years)',
        explanation: 'After this time the curve is free to leave its early course, and follows the external patients.',
        whenAbsent: 'last internal visit',
        whyDefault: 'What the trial cannot see is learnt from the external patients alone.',
      },
    ],
  },
  {
    title: 'Priors',
    settings: [
      {
        key: 'prior.inclusion',
        label: 'Prior chance of inclusion',
        explanation:
          'How likely each external patient is to be relevant before the data are seen. Lower borrows less readily.',
        whyDefault: 'Every subset starts equally likely, as in the paper.',
      },
      {
        key: 'prior.levelVariance',
        label: 'Variance of the levels',
        explanation:
          'For the starting, turning-point and plateau levels. 100 allows about ±20 on the fitted scale: ample when standardising, and often too tight without.',
        whyDefault: 'Weak on the standardised scale; as in the paper.',
      },
      {
        key: 'prior.slopeVariance',
        label: 'Variance of the slopes',
        explanation:
          'For the rise at the start and the fall at the turning point, per year. The default lets the data decide.',
        whyDefault: 'The paper’s 100 per week, at 52 weeks a year.',
      },
      {
        key: 'prior.turningPoint.mean',
        label: 'Turning point: mean (years)',
        explanation: 'When the early rise is expected to give way to a slow decline.',
        whyDefault: 'The paper’s, from an earlier haemophilia B study.',
      },
      {
        key: 'prior.turningPoint.sd',
        label: 'Turning point: SD (years)',
        explanation: 'How unsure that expectation is.',
        whyDefault: AS_PAPER,
      },
      {
        key: 'prior.gammaShape',
        label: 'Scatter: gamma shape',
        explanation:
          'With the rate, the prior on how closely each study’s patients follow the mean (1/σ²). Small values say little.',
        whyDefault: 'Weak; as in the paper.',
      },
      {
        key: 'prior.gammaRate',
        label: 'Scatter: gamma rate',
        explanation: 'Keep it well below the variance of the fitted values.',
        whyDefault: 'Weak; as in the paper.',
      },
      {
        key: 'prior.logRhoVariance',
        label: 'Variance of log ρ',
        explanation: 'ρ is how many years a patient’s departure from the mean tends to last. The default allows any.',
        whyDefault: 'Weak; as in the paper.',
      },
    ],
  },
  {
    title: 'Computation',
    settings: [
      {
        key: 'engine',
        label: 'Engine',
        choices: { exact: 'Exact', mcmc: 'The paper’s chains' },
        explanation:
          'Exact takes seconds. The chains follow the paper’s procedure, take minutes, and select less reliably.',
        whyDefault: 'Numerical integration, with a measured error.',
      },
      {
        key: 'draws',
        label: 'Draws',
        explanation: 'Posterior draws for each analysis under the exact engine. More make the last digits steadier.',
        whyDefault: 'Keeps Monte Carlo error small beside the intervals.',
      },
      {
        key: 'seed',
        label: 'Seed',
        explanation: 'Fixes every random number, so that the run can be repeated exactly.',
        whyDefault: 'The default.',
      },
    ],
  },
];

export const PLAN_SETTINGS: PlanSetting[] = SETTING_GROUPS.flatMap(({ settings }) => settings);

/** The settings that have a say under this plan. */
export function settingGroupsFor(plan: Plan): SettingGroup[] {
  return SETTING_GROUPS.filter(({ when }) => !when || valueAt(plan, when[0]) === when[1]).map((group) => ({
    ...group,
    settings: group.settings.filter(({ key }) => plan.standardise || key !== 'standardise.untilWeek'),
  }));
}

export function describeSetting({ key, choices, whenAbsent }: PlanSetting, value: unknown): string {
  if (key === 'standardise') return value ? 'on' : 'off';
  return value === undefined ? (whenAbsent ?? 'not used') : (choices?.[String(value)] ?? String(value));
}

export function settingLabel(key: string): string {
  return PLAN_SETTINGS.find((setting) => setting.key === key)?.label ?? key;
}
