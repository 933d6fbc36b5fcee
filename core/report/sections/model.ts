import { companionOf, hasSay, modelNamed } from '../../analysis/models/lookup.ts';
import { isStandardised, type Plan } from '../../analysis/plan.ts';
import { FROM_THE_DATA } from '../../analysis/proposals/proposal.ts';
import { ANALYSIS_LABELS, ANALYSIS_NAMES } from '../../analysis/result.ts';
import { EVIDENCE_KEYS } from '../../data/settings.ts';
import { inChunks } from '../../in-chunks.ts';
import { scaleOf } from '../../model/scale.ts';
import { STUDY_NAMES } from '../../model/study.ts';
import { transformOf } from '../../model/transforms.ts';
import { axisOf } from '../../time-axis.ts';
import { quotedList } from '../../wording.ts';
import { disclosing, figure, paragraph, table, type Block, type Section } from '../document.ts';
import { ANALYSIS_MEANINGS, STUDY_LABELS } from '../labels/analysis.ts';
import { followsPatients, limitsText } from '../labels/assumptions.ts';
import { choiceLabel, keyLabel } from '../labels/keys.ts';
import { companionSettingStates, settingStates, type SettingStates } from '../labels/setting-states.ts';
import { figuresOf, ofData, ofPlan, prose, publicly, titled, type Prose } from '../prose.ts';
import type { ReportTable } from '../table.ts';
import type { AnalysisView } from '../views.ts';
import { priorWeightFigure } from './prior-figures.ts';

const POINTS_A_PARAGRAPH = 3;

/**
 * The settings for sampling subsets have a say only where they were, or may be, sampled. `withCompanion` adds those that
 * only the other model has.
 */
export function settingsTable(plan: Plan, maySample: boolean, withCompanion = true): ReportTable {
  const rowsOf = (groups: SettingStates, whose = ''): string[][] =>
    groups
      .flatMap(({ settings }) => settings)
      .filter(({ key }) => maySample || !key.startsWith('subsets.'))
      .map(({ label, shown, usual, reason, whyDefault, isAsked }) => [
        label + whose,
        shown,
        usual,
        reason || (shown === usual || isAsked ? whyDefault : 'No reason was recorded.'),
      ]);
  const ofCompanion = withCompanion ? companionSettingStates(plan) : [];
  const rows = [...rowsOf(settingStates(plan)), ...rowsOf(ofCompanion, `, ${companionOf(plan.model)} model`)];
  for (const key of Object.keys(EVIDENCE_KEYS) as (keyof typeof EVIDENCE_KEYS)[]) {
    const names = [plan[key] ?? []].flat();
    if (names.length > 0)
      rows.push([keyLabel(key), quotedList(names, Infinity), 'none', plan.reasons?.[key] ?? 'No reason was recorded.']);
  }
  if (plan.method)
    rows.push([
      keyLabel('method'),
      choiceLabel('method', plan.method),
      'Today’s',
      'An earlier release’s run keeps its method.',
    ]);
  if (plan.assumedSpread !== undefined)
    rows.push([
      keyLabel('assumedSpread'),
      `× ${plan.assumedSpread}`,
      '× 1',
      plan.reasons?.assumedSpread ?? 'No reason was recorded.',
    ]);
  return {
    id: 'Settings',
    title: 'Every prior and setting, with its reason',
    columns: [{ label: 'Setting' }, { label: 'Value' }, { label: 'Default' }, { label: 'Reason' }],
    rows,
  };
}

function logScaleText(plan: Plan): string {
  const means = followsPatients(plan)
    ? 'the arithmetic mean is the average of the trial patients’ predicted values, and the geometric mean that of their logs, taken back to the outcome’s unit'
    : `the geometric mean is exp(μ) and the arithmetic mean exp(μ + σ²/2)${plan.method ? '' : ', less what would pass a limit'}, where μ and σ are the mean and the SD of the trial patients’ log values at that time`;
  return `The model is fitted to the natural logs of the values, so none is predicted below zero. For each posterior draw, ${means}.`;
}

/** How the model is applied to this outcome, where that is not as the paper applies it. */
function outcomeTexts({ plan, data }: AnalysisView): string[] {
  return [
    ...(plan.direction === 'falls' && hasSay(plan.model, 'direction')
      ? [
          'This outcome falls, so the curve is the mirror image of that described: it starts with m0 < 0, and turns with m1 > 0.',
        ]
      : []),
    ...(transformOf(plan).isRatio ? [logScaleText(plan)] : []),
    ...(transformOf(plan).isRatio && data.summaries
      ? [
          'Each published mean and SD is turned into a mean of logs by log-normal moments, and the error of that step is allowed for. Where no SD is published, the logs are assumed to spread as at the study’s nearest time that has one, or else as the trial’s do.',
        ]
      : []),
  ];
}

function scalesTable({ result, plan, decimals: usual }: AnalysisView): Block {
  const { isRatio } = transformOf(plan);
  const decimals = isRatio ? 3 : usual;
  return table({
    id: 'Scales',
    ...titled`The early ${ofPlan(isRatio ? 'log values' : 'values')} that standardise each study`,
    columns: [{ label: 'Study' }, { label: 'Mean', decimals }, { label: 'SD', decimals }],
    rows: STUDY_NAMES.map((study) => {
      const scale = scaleOf(result.scales[study]);
      return [STUDY_LABELS[study], scale.level(0), scale.width(1)];
    }),
    note: 'Results are given on the internal study’s scale. These figures are plugged in: their own uncertainty is not in the intervals.',
  });
}

/** The summary names the companion even when it was not run, so that is always defined. */
function otherModelTexts({ plan, children }: AnalysisView): Prose[] {
  const quoted = new Set([companionOf(plan.model), ...children.map((child) => child.plan.model)]);
  quoted.delete(plan.model);
  return [...quoted].map((name) => prose`The report also refers to another model. ${ofPlan(modelNamed(name).inBrief)}`);
}

export function modelSection(view: AnalysisView): Section {
  const { plan, result } = view;
  const { credit, points, fromData } = modelNamed(plan.model).describe(result.model, axisOf(plan));
  const [first, ...later] = inChunks(points, POINTS_A_PARAGRAPH).map((some) => ofPlan(some.join(' ')));
  const analyses = ANALYSIS_NAMES.map((name) => `${ANALYSIS_LABELS[name]} ${ANALYSIS_MEANINGS[name]}.`);
  const limits = limitsText(view);
  return {
    id: 'model',
    title: 'Methods',
    blocks: [
      paragraph(credit),
      paragraph(prose`The base case uses the ${ofPlan(plan.model)} model. ${first}`),
      ...later.map((text) => paragraph(text)),
      ...outcomeTexts(view).map((text) => paragraph(text)),
      ...(limits.length > 0 ? [paragraph(prose`${limits} A prediction that would pass a limit is put on it.`)] : []),
      ...fromData.map((text) => paragraph(ofPlan(figuresOf(ofData, text)))),
      paragraph(prose`Each run gives four analyses. ${publicly(analyses.join(' '))}`),
      ...otherModelTexts(view).map((text) => paragraph(text)),
      disclosing(['data', 'estimates'], figure(priorWeightFigure(view))),
    ],
  };
}

export function settingsSection(view: AnalysisView): Section {
  const { plan, result } = view;
  const hasCompanion = view.children.some((child) => child.plan.model === companionOf(plan.model));
  const quotesData = Object.values(plan.reasons ?? {}).some((reason) => reason.startsWith(FROM_THE_DATA));
  return {
    id: 'settings',
    partOf: 'model',
    title: 'Priors and settings',
    blocks: [
      disclosing(
        quotesData ? ['data'] : [],
        table(settingsTable(plan, result.subsetSampling !== undefined, hasCompanion)),
      ),
      ...(isStandardised(plan) ? [disclosing(['data'], scalesTable(view))] : []),
    ],
  };
}
