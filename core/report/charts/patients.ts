import type { Plan } from '../../analysis/plan.ts';
import type { Patient } from '../../data/patients.ts';
import { scaleOf, toFittedScale, type ScaleSpecs } from '../../model/scale.ts';
import { STUDY_NAMES, type Studies, type StudyName } from '../../model/study.ts';
import { transformOf } from '../../model/transforms.ts';
import { decimalsFor } from '../../wording.ts';
import type { ReportFigure } from '../document.ts';
import { STUDY_LABELS } from '../labels/analysis.ts';
import { outcomeChart, patientLines, thinningNote, timeChart } from './curves.ts';

const LOOKS = { internal: { colour: 0, style: 'faint' }, external: { colour: 1, style: 'thin' } } as const;

/** Every patient's visits: as measured or, given each study's scale, standardised. */
export function spaghettiFigure(data: Studies<Patient>, plan: Plan, scales?: ScaleSpecs): ReportFigure {
  const shown = (patient: Patient, study: StudyName): Patient => {
    if (!scales) return patient;
    // A falling outcome is fitted as its mirror image, but is drawn the way up that it was measured.
    const scale = scaleOf({ ...scales[study], direction: 'rises' });
    return { ...patient, ...toFittedScale(patient, scale) };
  };
  const series = STUDY_NAMES.flatMap((study) =>
    patientLines(
      data[study].map((patient) => shown(patient, study)),
      { name: STUDY_LABELS[study], ...LOOKS[study] },
    ),
  );
  const largest = series.reduce((top, { points }) => Math.max(top, ...points.map(([, y]) => Math.abs(y))), 0);
  const decimals = decimalsFor(largest);
  if (!scales) {
    return {
      id: 'data',
      title: 'The patients, as measured',
      chart: outcomeChart({ plan, decimals }, series),
      note: `One line a patient.${thinningNote(data)}`,
    };
  }
  const yLabel = transformOf(plan).isRatio ? 'Standardised log value' : 'Standardised value';
  return {
    id: 'standardised-data',
    title: 'The patients, standardised',
    chart: timeChart(plan, { yLabel, series, decimals }),
    note: `Each study is measured against its own early values. This is what the model compares.${thinningNote(data)}`,
  };
}
