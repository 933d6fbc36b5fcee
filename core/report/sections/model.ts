import { modelNamed } from '../../analysis/models/lookup.ts';
import { isStandardised, type Plan } from '../../analysis/plan.ts';
import type { Fitted } from '../../analysis/problem.ts';
import { scaleOf } from '../../model/scale.ts';
import { STUDY_NAMES } from '../../model/study.ts';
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

const PRIOR_CURVES = 30;
const PRIOR_POINTS = 90;

function settingsTable({ plan, result }: AnalysisView): ReportTable {
  const rows = settingStates(plan)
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
    rows: STUDY_NAMES.map((study) => {
      const scale = scaleOf(result.scales[study]);
      return [STUDY_LABELS[study], scale.level(0), scale.width(1)];
    }),
    note: 'Results are given on the internal study’s scale. These figures are plugged in: their own uncertainty is not in the intervals.',
  });
}

/** Before there are data to give a scale, the curves are in the fitted units. */
export function priorFigure(plan: Plan, fitted?: Fitted): ReportFigure {
  const prior = modelNamed(plan.model).priorOf(plan, PRIOR_CURVES, fitted);
  const times = Array.from({ length: PRIOR_POINTS + 1 }, (_, k) => (plan.plateauYears * k) / PRIOR_POINTS);
  const values = times.map((time) => prior.centreAt(time));
  const curves = Array.from({ length: prior.count }, (_, draw) =>
    times.map((time, k): [number, number] => [time, values[k][draw]]),
  );
  return {
    id: 'prior',
    title: 'Mean curves drawn from the prior',
    chart: {
      kind: 'lines',
      xLabel: TIME_LABEL,
      yLabel: fitted || !isStandardised(plan) ? outcomeLabel(plan) : 'Standardised outcome',
      series: curves.map((points) => ({ name: '', colour: 0, style: 'thin', points })),
      decimals: 1,
    },
    note: 'What the model thinks possible before it sees the data. The curves should range well beyond any plausible course.',
  };
}

export function modelSection(view: AnalysisView): Section {
  const { plan, result } = view;
  const { credit, points, fromData } = modelNamed(plan.model).describe(result.model);
  return {
    id: 'model',
    title: 'Model and priors',
    blocks: [
      paragraph(credit),
      list(points),
      ...fromData.map((text) => disclosing(['data'], paragraph(text))),
      table(settingsTable(view)),
      ...(isStandardised(plan) ? [disclosing(['data'], scalesTable(view))] : []),
      disclosing(['data'], figure(priorFigure(plan, result))),
    ],
  };
}
