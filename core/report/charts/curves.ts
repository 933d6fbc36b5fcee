import type { Plan } from '../../analysis/plan.ts';
import type { TrendPoint } from '../../analysis/result.ts';
import type { Patient } from '../../data/patients.ts';
import { quantiles } from '../../math/summary.ts';
import { followUp, valuesBetween, type Studies, type Trajectory } from '../../model/study.ts';
import { counted } from '../../wording.ts';
import { outcomeLabel } from '../labels/analysis.ts';
import type { LineChart, Mark, Series } from './chart.ts';

/** Pieces of the charts that show the outcome against time. */

export const TIME_LABEL = 'Years since treatment';

/** Past this, more lines only darken a chart and slow it. */
const MOST_DRAWN_PATIENTS = 150;
const MOST_DRAWN_VISITS = 250;

export function evenlySpaced<Item>(items: readonly Item[], most: number): readonly Item[] {
  if (items.length <= most) return items;
  return Array.from({ length: most }, (_, k) => items[Math.round((k * (items.length - 1)) / (most - 1))]);
}

type Look = Pick<Series, 'name' | 'colour' | 'style'>;

export function patientLine({ subject, times, values }: Patient, look: Look): Series {
  const visits = evenlySpaced([...times.keys()], MOST_DRAWN_VISITS);
  return { ...look, subject, points: visits.map((k) => [times[k], values[k]]) };
}

export function patientLines(patients: readonly Patient[], look: Look): Series[] {
  return evenlySpaced(patients, MOST_DRAWN_PATIENTS).map((patient) => patientLine(patient, look));
}

/** Says so when a chart does not draw everything. */
export function thinningNote({ internal, external }: Studies): string {
  const isThinned = [internal, external].some(
    (study) => study.length > MOST_DRAWN_PATIENTS || study.some(({ times }) => times.length > MOST_DRAWN_VISITS),
  );
  return isThinned
    ? ` At most ${counted(MOST_DRAWN_PATIENTS, 'patient')} of a group and ${MOST_DRAWN_VISITS} visits of a patient are drawn; the analysis uses all.`
    : '';
}

export function trendLine(curve: readonly TrendPoint[], look: Look, withBand = true): Series {
  return {
    ...look,
    points: curve.map(({ year, mean }) => [year, mean]),
    band: withBand ? curve.map(({ year, lower, upper }) => [year, lower, upper]) : undefined,
  };
}

export function followUpMarks({ internal, external }: Studies): Mark[] {
  return [
    { x: followUp(internal), label: 'End of internal follow-up' },
    ...(external.length > 0 ? [{ x: followUp(external), label: 'End of external' }] : []),
  ];
}

/** A range that holds the patients' values, bar the most extreme, and the given values. */
export function rangeAround(patients: readonly Trajectory[], values: readonly number[]): LineChart['yRange'] {
  const observed = patients.length > 0 ? quantiles(valuesBetween(patients, -Infinity, Infinity), [0.001, 0.999]) : [];
  return [Math.min(...observed, ...values), Math.max(...observed, ...values)];
}

/** The outcome against time. */
export function outcomeChart(
  { plan, decimals }: { plan: Plan; decimals: number },
  series: Series[],
  more: Pick<LineChart, 'marks' | 'yRange'> = {},
): LineChart {
  return { kind: 'lines', xLabel: TIME_LABEL, yLabel: outcomeLabel(plan), series, decimals, ...more };
}
