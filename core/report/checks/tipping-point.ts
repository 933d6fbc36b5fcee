import { STATISTIC_LABELS, type TippingRequest, type TippingResult } from '../../analysis/checks/tipping-point.ts';
import { ANALYSIS_LABELS } from '../../analysis/result.ts';
import { fixed } from '../../wording.ts';
import { disclosing, figure, paragraph, table, type Block } from '../document.ts';
import { outcomeLabel } from '../labels/analysis.ts';
import { meanInterval } from '../tables/results.ts';
import type { AnalysisView, CheckView } from '../views.ts';

export function tippingBlocks(
  { plan, decimals }: AnalysisView,
  { id, request, result }: CheckView<TippingRequest, TippingResult>,
): Block[] {
  const { year, from, to, holds, trials, tipping } = result;
  const size = (shift: number): string => fixed(Math.abs(shift), decimals);
  const direction = holds ? 'lower' : 'higher';
  const largest = trials[trials.length - 1].shift;
  const verdict = tipping
    ? `That ${holds ? 'fails' : 'would hold'} if the external patients’ values were ${size(tipping.shift)} ${direction} by year ${fixed(to, 1)} (the change lies between ${size(tipping.between[0])} and ${size(tipping.between[1])}), or ${size(tipping.shift / (to - from))} a year.`
    : `No shift that was tried changes that, up to ${size(largest)} ${direction} by year ${fixed(to, 1)}. Patients who shift far enough are no longer borrowed from.`;
  const ordered = trials.toSorted((a, b) => a.shift - b.shift);
  const shiftLabel = 'Shift at the last external visit';
  return [
    paragraph(
      `Run ${id} tests the conclusion that ${STATISTIC_LABELS[request.statistic].toLowerCase()} of the ${ANALYSIS_LABELS[request.analysis]} analysis is above ${request.level} in year ${year}. As the data stand it ${holds ? 'holds' : 'does not hold'}. ${verdict}`,
    ),
    figure({
      id: 'tipping-point',
      title: 'The estimate as the external patients’ late values shift',
      chart: {
        kind: 'lines',
        xLabel: shiftLabel,
        yLabel: outcomeLabel(plan),
        series: [
          {
            name: 'Mean, with 95% band',
            colour: 0,
            points: ordered.map(({ shift, estimate }) => [shift, estimate.mean]),
            band: ordered.map(({ shift, estimate }) => [shift, estimate.lower, estimate.upper]),
          },
          {
            name: 'The level',
            colour: 1,
            style: 'dashed',
            points: [0, largest].map((shift) => [shift, request.level]),
          },
        ],
        marks: tipping ? [{ x: tipping.shift, label: 'Tipping point' }] : [],
        decimals,
      },
    }),
    table({
      id: 'TippingPoint',
      title: 'Each shift that was tried',
      columns: [
        { label: shiftLabel, decimals },
        { label: `Year ${year}`, decimals },
        { label: 'Patients borrowed, on average', decimals: 1 },
        { label: 'Conclusion' },
      ],
      rows: trials.map(({ shift, estimate, borrowed }) => [
        shift,
        meanInterval(estimate),
        borrowed,
        estimate[request.statistic] > request.level ? 'holds' : 'fails',
      ]),
      note: `The shift is on the internal study’s scale. It grows evenly from nothing at year ${fixed(from, 1)}, where the internal study ends. Each row repeats the selection, with the exact engine.`,
    }),
  ].map((block) => disclosing(['data', 'selection'], block));
}
