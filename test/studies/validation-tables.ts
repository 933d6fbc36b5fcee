import { isShare } from '../../core/analysis/simulation/measures.ts';

/** Standard errors of the difference beyond which two figures are said to differ. */
export const APART = 3;
const ROUNDING = 0.005;

/** Whether a figure of ours differs from one that was quoted to two decimals, from as many replications as the paper's. */
export function differs({ ours, reps, quoted, group }, key) {
  const { value, error } = ours[key];
  const theirReps = group.startsWith('dgp') || group === 'weak' ? 100 : 1000;
  const share = (value * reps + quoted[key] * theirReps + 1) / (reps + theirReps + 2);
  const ofDifference = isShare(key)
    ? Math.sqrt(share * (1 - share) * (1 / reps + 1 / theirReps))
    : error * Math.sqrt(1 + reps / theirReps);
  return Math.abs(value - quoted[key]) > APART * ofDifference + ROUNDING;
}

export function cellText(cell, key) {
  const { value, error } = cell.ours[key];
  const decimals = /error(Year\d)?$/i.test(key) ? 3 : 2;
  const text = `${value.toFixed(decimals)} ± ${error.toFixed(decimals)}`;
  if (!(key in cell.quoted)) return text;
  const quoted =
    cell.quoted[key] > 1e6 ? cell.quoted[key].toExponential().replace('+', '') : cell.quoted[key].toFixed(2);
  return `${text} (${quoted})${differs(cell, key) ? ' †' : ''}`;
}

/** `rows` gives each leading column's text for a cell, and `columns` each figure's key by its heading. */
export function markdownTable(cells, rows, columns) {
  const line = (texts) => `| ${texts.join(' | ')} |`;
  const headings = [...Object.keys(rows), ...Object.keys(columns)];
  return [
    line(headings),
    line(headings.map(() => '---')),
    ...cells.map((cell) =>
      line([...Object.values(rows).map((of) => of(cell)), ...Object.values(columns).map((key) => cellText(cell, key))]),
    ),
  ].join('\n');
}

/** "k of n": how many of the quoted figures whose key matches are the same as ours, within Monte Carlo error. */
export function agreement(cells, pattern) {
  const verdicts = cells.flatMap((cell) =>
    Object.keys(cell.quoted)
      .filter((key) => pattern.test(key))
      .map((key) => differs(cell, key)),
  );
  return `${verdicts.filter((isApart) => !isApart).length} of ${verdicts.length}`;
}

export function rangeOf(cells, key, decimals = 2) {
  const values = cells.map(({ ours }) => ours[key].value);
  return `${Math.min(...values).toFixed(decimals)} to ${Math.max(...values).toFixed(decimals)}`;
}
