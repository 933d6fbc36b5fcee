import type { Plan } from '../../analysis/plan.ts';
import type { Patient } from '../../data/patients.ts';
import { scaleOf, toFittedScale, UNCHANGED, type ScaleSpecs } from '../../model/scale.ts';
import { STUDY_NAMES, type Studies } from '../../model/study.ts';
import { decimalsFor } from '../../wording.ts';
import type { ReportFigure } from '../document.ts';
import { outcomeLabel, STUDY_LABELS } from '../labels/analysis.ts';
import { patientLines, thinningNote, TIME_LABEL } from './curves.ts';

const LOOKS = { internal: { colour: 0, style: 'faint' }, external: { colour: 1, style: 'thin' } } as const;

/** Every patient's visits: as measured or, given each study's scale, standardised. */
export function spaghettiFigure(data: Studies<Patient>, plan: Plan, scales?: ScaleSpecs): ReportFigure {
  const series = STUDY_NAMES.flatMap((study) =>
    patientLines(
      data[study].map((patient) => ({ ...patient, ...toFittedScale(patient, scaleOf(scales?.[study] ?? UNCHANGED)) })),
      { name: STUDY_LABELS[study], ...LOOKS[study] },
    ),
  );
  const largest = series.reduce((top, { points }) => Math.max(top, ...points.map(([, y]) => Math.abs(y))), 0);
  return {
    id: scales ? 'standardised-data' : 'data',
    title: scales ? 'The patients, standardised' : 'The patients, as measured',
    chart: {
      kind: 'lines',
      xLabel: TIME_LABEL,
      yLabel: scales ? 'Standardised value' : outcomeLabel(plan),
      series,
      decimals: decimalsFor(largest),
    },
    note:
      (scales
        ? 'Each study is measured against its own early values. This is what the model compares.'
        : 'One line a patient.') + thinningNote(data),
  };
}
