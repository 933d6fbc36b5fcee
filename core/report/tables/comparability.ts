import type { Comparability, Described, Group } from '../../analysis/comparability.ts';
import type { Plan } from '../../analysis/plan.ts';
import { axisOf } from '../../time-axis.ts';
import { decimalsFor, fixed, percent } from '../../wording.ts';
import type { ReportCell, ReportTable } from '../table.ts';

/** One row for each study: a group's figure in words, and its standardised difference from the trial. */
interface Measure {
  label: string;
  of(group: Group): { text: string; difference?: number | null } | null;
}

function meanAndSd(
  label: string,
  pick: (group: Group) => Described | null | undefined,
  decimals: number,
  scale = (value: number) => value,
): Measure {
  return {
    label,
    of(group) {
      const own = pick(group);
      if (!own) return null;
      const sd = own.sd === null ? '' : ` (${fixed(scale(own.sd), decimals)})`;
      return { text: fixed(scale(own.mean), decimals) + sd, difference: own.difference };
    },
  };
}

/** Three figures are enough to compare groups by. */
function decimalsOf(own: Described | null): number {
  return Math.max(0, decimalsFor(Math.max(Math.abs(own?.mean ?? 0), own?.sd ?? 0)) - 1);
}

function measuresOf({ covariates, trial }: Comparability, plan: Pick<Plan, 'timeUnit'>): Measure[] {
  const { unit, of } = axisOf(plan);
  const decimals = unit === 'years' ? 2 : 1;
  return [
    { label: 'Patients', of: ({ patients }) => ({ text: patients.toLocaleString('en') }) },
    meanAndSd('Early outcome', (group) => group.earlyOutcome, decimalsOf(trial.earlyOutcome)),
    // Follow-up is meant to differ, so its standardised difference would only alarm.
    meanAndSd(`Follow-up (${unit})`, ({ followUp }) => followUp && { ...followUp, difference: null }, decimals, of),
    ...covariates.map(({ name, category }, k): Measure => {
      if (category === undefined)
        return meanAndSd(name, (group) => group.covariates[k], decimalsOf(trial.covariates[k]));
      return {
        label: `${name}: ${category}`,
        of: (group) => ({ text: percent(group.covariates[k].mean), difference: group.covariates[k].difference }),
      };
    }),
  ];
}

export function comparabilityTable(comparability: Comparability, plan: Pick<Plan, 'timeUnit'>): ReportTable {
  const { earlyYears, trial, studies } = comparability;
  const axis = axisOf(plan);
  const measures = measuresOf(comparability, plan);
  const longest: Measure = {
    label: `Last time (${axis.unit})`,
    of: ({ longestFollowUp }) => ({ text: fixed(axis.of(longestFollowUp), axis.unit === 'years' ? 2 : 1) }),
  };
  const hasPublished = studies.some(({ isPublished }) => isPublished);
  const hasPatients = studies.some(({ isPublished }) => !isPublished);
  const isNamed = studies.length > 1 || hasPublished;
  const cells = (measure: Measure, group: Group | null): ReportCell[] => {
    const own = group && measure.of(group);
    return [own?.text ?? null, own?.difference ?? null];
  };
  const rows = studies.flatMap(({ name, isPublished, all, selected }) =>
    (isPublished ? [measures[0], measures[1], longest] : measures).map((measure, k) => [
      ...(isNamed ? [name] : []),
      measure.label,
      cells(measure, trial)[0],
      ...cells(measure, all),
      ...(!hasPatients ? [] : k === 0 && !isPublished && !selected ? ['0', null] : cells(measure, selected)),
    ]),
  );
  const columns = (label: string, difference: string): ReportTable['columns'] => [
    { label, decimals: 0 },
    { label: difference, decimals: 2 },
  ];
  return {
    id: 'Comparability',
    title: 'The trial beside the external evidence',
    columns: [
      ...(isNamed ? [{ label: 'External study' }] : []),
      { label: 'Measure' },
      { label: 'Trial', decimals: 0 },
      ...columns('External', 'Std. diff.'),
      ...(hasPatients ? columns('Selected', 'Their diff.') : []),
    ],
    rows,
    note:
      `Figures are means with their SDs, or shares. The early outcome is each patient’s average up to ${axis.at(earlyYears, 2)}, as measured. ` +
      'A standardised difference (diff.) is a group’s mean less the trial’s, over the root of the mean of their two variances.' +
      (hasPublished
        ? ' Of published means, only the largest n, the early means with their SDs, and the last time are known.'
        : ''),
  };
}
