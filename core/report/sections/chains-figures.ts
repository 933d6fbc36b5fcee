import type { Trace } from '../../math/traces.ts';
import type { Series } from '../charts/chart.ts';
import { figure, type Block } from '../document.ts';
import { plain, titled, type Prose } from '../prose.ts';

/** A quantity's trace plot and rank plot. */
export function traceFigures(
  id: string,
  label: Prose,
  { every, values, rankShares }: Trace,
  decimals: number,
): Block[] {
  const seriesOf = (rows: number[][], style: Series['style'], xOf: (k: number) => number): Series[] =>
    rows.map((row, chain) => ({
      name: `Chain ${chain + 1}`,
      colour: chain,
      style,
      points: row.map((y, k) => [xOf(k), y]),
    }));
  const bins = rankShares[0].length;
  return [
    figure({
      id: `trace-${id}`,
      ...titled`${label}: trace`,
      chart: {
        kind: 'lines',
        xLabel: 'Draw',
        yLabel: plain(label),
        series: seriesOf(values, 'thin', (k) => k * every + 1),
        decimals,
      },
      note: `${every > 1 ? `One draw in ${every} is shown, for` : 'For'} up to eight chains. They should overlap, and show no trend.`,
    }),
    figure({
      id: `ranks-${id}`,
      ...titled`${label}: ranks`,
      chart: {
        kind: 'lines',
        xLabel: 'Rank among all draws (%)',
        yLabel: "Share of the chain's draws",
        series: seriesOf(rankShares, 'steps', (k) => (100 * (k + 0.5)) / bins),
        marks: [{ y: 1 / bins, label: 'Even' }],
        decimals: 3,
      },
      note: 'Chains that agree follow the same line, which is level unless many draws tie.',
    }),
  ];
}
