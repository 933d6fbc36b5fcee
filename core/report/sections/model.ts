import type { RobustSettings } from '../../analysis/models/hermite/robust-settings.ts';
import { DEFAULT_PLAN, type Plan } from '../../analysis/plan.ts';
import { buildModel, type ModelSpec } from '../../analysis/problem.ts';
import { priorCurves } from '../../model/hermite/prior-curves.ts';
import { UNCHANGED, type Scale } from '../../model/scale.ts';
import { STUDY_NAMES } from '../../model/study.ts';
import { significant } from '../../wording.ts';
import { TIME_LABEL } from '../charts/curves.ts';
import {
  disclosing,
  figure,
  list,
  paragraph,
  table,
  type Block,
  type ReportFigure,
  type Section,
} from '../document.ts';
import { outcomeLabel, STUDY_LABELS } from '../labels/analysis.ts';
import { settingStates } from '../labels/setting-states.ts';
import type { ReportTable } from '../table.ts';
import type { AnalysisView } from '../views.ts';

export const PAPER_CREDIT =
  'The method is that of Pan, Shi, Zhang, Shen and Ye, “A Bayesian Approach for Selecting Relevant External Data (BASE): Application to a Study of Long-Term Outcomes in a Hemophilia Gene Therapy Trial (HOPE-B)”.';

const PUBLISHED = [
  'The mean is two cubic pieces joined at a turning point α. It starts at level μ0 with slope m0 > 0, passes level μ1 at α with slope m1 < 0, and stays at level μ2 from the plateau time on.',
  'A patient’s departures from the mean are normal with variance σ², which each study has of its own. Two visits correlate by exp(−gap/ρ).',
  'Levels, slopes and log ρ have normal priors centred on zero; α has a normal prior cut to lie before the plateau; each 1/σ² has a gamma prior.',
  'Each subset of the external patients gets a probability, by how well it predicts the internal data.',
];

function robustText({ subjectShare, noiseShare, knotYears }: RobustSettings): string {
  return (
    `The robust model adds two things to the paper’s. A share of the variance, here ${subjectShare}, is a lasting patient effect, and another, ${noiseShare}, is assay noise; both are held fixed. ` +
    `And after a knot at year ${significant(knotYears, 4)}, two terms d1 and d2, with the prior of the levels, free the late course from the early curvature.`
  );
}

function settingsTable({ plan, result }: AnalysisView): ReportTable {
  const rows = settingStates(plan, DEFAULT_PLAN)
    .flatMap(({ settings }) => settings)
    .filter(({ key }) => result.subsetSampling || !key.startsWith('subsets.'))
    .map(({ label, shown, usual, reason, whyDefault }) => [
      label,
      shown,
      usual,
      reason || (shown === usual ? whyDefault : 'No reason was recorded.'),
    ]);
  return {
    id: 'Settings',
    title: 'Every prior and setting, with its reason',
    columns: [{ label: 'Setting' }, { label: 'Value' }, { label: 'Default' }, { label: 'Reason' }],
    rows,
  };
}

function scalesTable({ result, decimals }: AnalysisView): Block {
  return table({
    id: 'Scales',
    title: 'The early values that standardise each study',
    columns: [{ label: 'Study' }, { label: 'Mean', decimals }, { label: 'SD', decimals }],
    rows: STUDY_NAMES.map((study) => [STUDY_LABELS[study], result.scales[study].centre, result.scales[study].spread]),
    note: 'Results are given on the internal study’s scale. These figures are plugged in: their own uncertainty is not in the intervals.',
  });
}

/** Without a scale, the curves are in the fitted units. */
export function priorFigure(plan: Plan, model: ModelSpec, scale?: Scale): ReportFigure {
  const curves = priorCurves(buildModel(model), scale ?? UNCHANGED);
  return {
    id: 'prior',
    title: 'Mean curves drawn from the prior',
    chart: {
      kind: 'lines',
      xLabel: TIME_LABEL,
      yLabel: scale || !plan.standardise ? outcomeLabel(plan) : 'Standardised outcome',
      series: curves.map((points) => ({ name: '', colour: 0, style: 'thin', points })),
      decimals: 1,
    },
    note: 'What the model thinks possible before it sees the data. The curves should range well beyond any plausible course.',
  };
}

export function modelSection(view: AnalysisView): Section {
  const { plan, result } = view;
  return {
    id: 'model',
    title: 'Model and priors',
    blocks: [
      paragraph(PAPER_CREDIT),
      list(PUBLISHED),
      ...(result.model.robust ? [disclosing(['data'], paragraph(robustText(result.model.robust)))] : []),
      table(settingsTable(view)),
      ...(plan.standardise ? [disclosing(['data'], scalesTable(view))] : []),
      disclosing(['data'], figure(priorFigure(plan, result.model, result.scales.internal))),
    ],
  };
}
