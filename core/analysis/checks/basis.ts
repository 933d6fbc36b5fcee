import { externalSeries, followUp } from '../../model/study.ts';
import type { AnalysisName } from '../result.ts';
import type { Checked } from './definition.ts';

/** What a figure at some time rests on: data at that time, the model's curve beyond them, or an assumption. */
export type Basis = 'fitted' | 'extrapolated' | 'assumed';

/** In years: the first and last visits that an analysis rests on, and the time past which it only assumes. */
export interface Reach {
  from: number;
  to: number;
  assumedFrom: number;
}

/** How much each external patient counts in each analysis, given their inclusion probability. */
const WEIGHTS: Record<AnalysisName, (inclusion: number) => number> = {
  none: () => 0,
  selected: (inclusion) => Number(inclusion > 0.5),
  averaged: (inclusion) => inclusion,
  pooled: () => 1,
};

/** The farthest of these times that more than half a borrowed patient reaches. They are ordered from the farthest. */
function reachedBy(ends: readonly { time: number; weight: number }[]): number {
  let patients = 0;
  return ends.find(({ weight }) => (patients += weight) > 0.5)?.time as number;
}

export function reachOf({ plan, result, data }: Checked, analysis: AnalysisName): Reach {
  const published = analysis === 'none' ? [] : (data.summaries ?? []);
  const series = [
    ...[...data.internal, ...published].map(({ times }) => ({ times, weight: 1 })),
    ...data.external.map(({ times }, k) => ({ times, weight: WEIGHTS[analysis](result.selection.inclusion[k]) })),
  ];
  const firsts = series.map(({ times, weight }) => ({ time: times[0], weight }));
  const lasts = series.map((one) => ({ time: followUp([one]), weight: one.weight }));
  const isFlat = (result.assumptions?.tail ?? 'flat') === 'flat';
  return {
    from: reachedBy(firsts.sort((a, b) => a.time - b.time)),
    to: reachedBy(lasts.sort((a, b) => b.time - a.time)),
    // Any tail but the flat one starts where the last study ends.
    assumedFrom: Math.min(plan.plateauYears, isFlat ? Infinity : followUp([...data.internal, ...externalSeries(data)])),
  };
}

/** A cycle that meets a time but for rounding is at that time. */
const ROUNDING = 1e-9;

export function basisAt(time: number, { from, to, assumedFrom }: Reach): Basis {
  if (time > assumedFrom + ROUNDING) return 'assumed';
  return time < from - ROUNDING || time > to + ROUNDING ? 'extrapolated' : 'fitted';
}
