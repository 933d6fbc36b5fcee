import { mean, quantiles, standardDeviation, type Summary } from '../../math/summary.ts';

/** What one replication scores, by keys such as `selected.plateauError`. The part after the dot names the metric. */
export type Measures = Record<string, number>;

/** A metric over the replications, with its Monte Carlo standard error, which a single replication cannot give. */
export interface Estimate {
  value: number;
  error: number | null;
}

type Statistic = (values: number[]) => [value: number, error: number];

const average: Statistic = (values) => [mean(values), standardDeviation(values) / Math.sqrt(values.length)];

/** Half an event is added on each side, so that a share of 0 or 1 does not pass for exact. */
const share: Statistic = (values) => {
  const shrunk = (mean(values) * values.length + 0.5) / (values.length + 1);
  return [mean(values), Math.sqrt((shrunk * (1 - shrunk)) / values.length)];
};

/** The error is a quarter of the distance between the quantiles two binomial standard errors either side. */
const median: Statistic = (values) => {
  const reach = Math.min(0.5, 1 / Math.sqrt(values.length));
  const [below, middle, above] = quantiles(values, [0.5 - reach, 0.5, 0.5 + reach]);
  return [middle, (above - below) / 4];
};

const rootMeanSquare: Statistic = (values) => {
  const [square, error] = average(values.map((value) => value * value));
  return [Math.sqrt(square), square > 0 ? error / (2 * Math.sqrt(square)) : 0];
};

export function isShare(key: string): boolean {
  return /\.(coverage\w*|\w*[pP]reference|\w+Smaller)$/.test(key);
}

/** As in the paper, indicators are averaged and the rest take their median; the own design adds means. */
function statisticFor(key: string): Statistic {
  if (isShare(key)) return share;
  if (key.endsWith('.rootMeanSquareError')) return rootMeanSquare;
  return /\.(bias|\w+Inclusion)$/.test(key) ? average : median;
}

export function estimatesOf(replications: readonly Measures[]): Record<string, Estimate> {
  const estimateOf = (key: string): Estimate => {
    const [value, error] = statisticFor(key)(replications.map((measures) => measures[key]));
    return { value, error: replications.length > 1 ? error : null };
  };
  return Object.fromEntries(Object.keys(replications[0]).map((key) => [key, estimateOf(key)]));
}

/** Flattens `{ selected: { bias } }` to `{ 'selected.bias' }`, leaving out metrics that this scenario does not define. */
export function measuresOf(groups: Record<string, Record<string, number | boolean | undefined>>): Measures {
  return Object.fromEntries(
    Object.entries(groups).flatMap(([group, metrics]) =>
      // Adding 0 turns −0 into 0, as a checkpoint or a shard file would.
      Object.entries(metrics).flatMap(([metric, value]) =>
        value === undefined ? [] : [[`${group}.${metric}`, Number(value) + 0]],
      ),
    ),
  );
}

export function covers({ lower, upper }: Summary, truth: number): boolean {
  return lower <= truth && truth <= upper;
}
