import { modelNamed, posteriorOf } from '../../analysis/models/lookup.ts';
import { leadingAnalysis } from '../../analysis/plan.ts';
import { ANALYSIS_LABELS } from '../../analysis/result.ts';
import { headlineTime } from '../../analysis/times.ts';
import { exp, square } from '../../math/elementary.ts';
import { mean, quantiles, standardDeviation } from '../../math/summary.ts';
import { valuesBetween } from '../../model/study.ts';
import { transformOf } from '../../model/transforms.ts';
import { axisOf } from '../../time-axis.ts';
import type { ReportFigure } from '../document.ts';
import { outcomeLabel } from '../labels/analysis.ts';
import type { AnalysisView } from '../views.ts';

const PRIOR_DRAWS = 2000;
const BINS = 80;

/** How many draws fall in each of equal bins, as a share of the fullest. */
function relativeCounts(draws: Float64Array, low: number, width: number): number[] {
  const counts = Array.from({ length: BINS }, () => 0);
  for (const draw of draws) {
    const bin = Math.floor((draw - low) / width);
    if (bin >= 0 && bin < BINS) counts[bin]++;
  }
  const fullest = Math.max(1, ...counts);
  return counts.map((count) => count / fullest);
}

/** The prior beside the posterior, over the values that a clinician would recognise. A vague prior is flat there. */
export function priorWeightFigure({ plan, result, data, arrays }: AnalysisView): ReportFigure {
  const year = headlineTime(plan);
  const transform = transformOf(plan);
  const analysis = leadingAnalysis(plan);
  const prior = modelNamed(plan.model).priorOf(plan, PRIOR_DRAWS, result).centreAt(year);
  const posterior = posteriorOf(result, arrays()[analysis]).centreAt(year);
  const seen = quantiles(valuesBetween(data.internal, -Infinity, Infinity), [0.025, 0.975]);
  const [least, most] = seen.map(transform.toModelled);
  // A posterior that the data leave open would stretch the axis far past any value that a patient had.
  const near = (level: number): number =>
    Math.max(least - (most - least) / 2, Math.min(most + (most - least) / 2, level));
  const ends = [least, most, quantiles(posterior, [0.5])[0], ...quantiles(posterior, [0.005, 0.995]).map(near)];
  const low = Math.min(...ends);
  const width = (Math.max(...ends) - low) / BINS;
  const levels = Array.from({ length: BINS }, (_, bin) => low + (bin + 0.5) * width);

  // Too few of a vague prior's draws fall here to be counted, so it is drawn as the normal with their mean and SD.
  const centre = mean(prior);
  const spread = standardDeviation(prior);
  const logHeights = levels.map((level) => -0.5 * square((level - centre) / spread));
  const highest = Math.max(...logHeights);
  const shown = (level: number): number => (transform.isRatio ? exp(level) : level);
  const pointsOf = (heights: number[]): [number, number][] =>
    heights.map((height, bin) => [shown(levels[bin]), height]);
  return {
    id: 'prior',
    title: 'The prior beside the posterior, over the values that patients had',
    chart: {
      kind: 'lines',
      xLabel: `${outcomeLabel(plan)}: ${transform.isRatio ? 'geometric ' : ''}mean at ${axisOf(plan).at(year)}`,
      yLabel: 'Relative plausibility',
      series: [
        {
          name: 'Before the data (prior)',
          colour: 'grey',
          style: 'dashed',
          points: pointsOf(logHeights.map((height) => exp(height - highest))),
        },
        {
          name: `After the data (${ANALYSIS_LABELS[analysis]})`,
          colour: 1,
          style: 'steps',
          points: pointsOf(relativeCounts(posterior, low, width)),
        },
      ],
      yRange: [0, 1.1],
      decimals: 2,
    },
    note: 'The axis spans the middle 95% of the trial’s values, and the nearer part of the posterior. Where the prior is level it favours no value over another, and the answer comes from the data. The prior is drawn as a normal distribution, and each curve is scaled to its highest point.',
  };
}
