import { CHECKS } from '../../analysis/checks/table.ts';
import { headlineTime } from '../../analysis/times.ts';
import type { DossierPart } from '../../store/dossiers.ts';
import { checkSections } from '../checks/sections.ts';
import { forPages } from '../document.ts';
import { declaredHeadline } from '../labels/analysis.ts';
import { prose, titled, type Prose } from '../prose.ts';
import { formatCell, isInterval, type Interval, type ReportTable } from '../table.ts';
import { narrowedTo, type AnalysisView, type DossierView } from '../views.ts';
import { declaredName } from './responses.ts';
import { leadingEstimate, scenarioRows } from './scenario-rows.ts';

/** An estimate that both versions may have, by a name that is the same in both. */
type Estimates = Map<string, { cells: string[]; estimate: Interval }>;

function sideBySide(
  id: string,
  title: Prose,
  labels: string[],
  [before, after]: Estimates[],
  names: readonly string[],
  decimals: number,
): ReportTable {
  return {
    id,
    ...titled`${title}`,
    columns: [...labels.map((label) => ({ label })), ...[...names, 'Change'].map((label) => ({ label, decimals }))],
    rows: [...new Map([...after, ...before])].map(([key, { cells }]) => {
      const was = before.get(key)?.estimate;
      const is = after.get(key)?.estimate;
      return [...cells, was ?? null, is ?? null, was && is ? is.estimate - was.estimate : null];
    }),
  };
}

export function scenarioComparison(pair: readonly AnalysisView[], names: readonly string[]): ReportTable {
  const { plan, decimals } = pair[1];
  const year = headlineTime(plan);
  const estimatesOf = (base: AnalysisView): Estimates =>
    new Map(
      scenarioRows(base).map(({ name, group, view }) => [
        `${group} ${name}`,
        { cells: [name], estimate: leadingEstimate(view, year) },
      ]),
    );
  const title = prose`Each scenario at ${declaredHeadline(plan)}: mean and 95% interval`;
  return sideBySide('ScenarioChanges', title, ['Scenario'], pair.map(estimatesOf), names, decimals);
}

/** Each interval in the printed tables of a check, named by its column and by the cells that lead its row. */
function estimatesOfCheck(base: AnalysisView, { runIds }: DossierPart): { estimates: Estimates; decimals: number } {
  const tables = checkSections(narrowedTo(base, runIds))
    .flatMap(({ blocks }) => forPages(blocks))
    .flatMap((block) => (block.kind === 'table' ? [block.table] : []));
  const found = tables.flatMap(({ id, columns, rows }) =>
    rows.flatMap((row) => {
      const lead = row.flatMap((cell, k) =>
        k === 0 && !isInterval(cell) ? [`${columns[0].label}: ${formatCell(cell, columns[0])}`] : [],
      );
      const words = row.slice(1, row.findLastIndex(isInterval)).filter((cell) => typeof cell === 'string');
      const where = [...lead, ...words].join(', ');
      return row.flatMap((estimate, k) =>
        isInterval(estimate)
          ? [
              {
                key: [id, where, columns[k].label].join('\n'),
                cells: [where, columns[k].label],
                estimate,
                decimals: columns[k].decimals ?? 0,
              },
            ]
          : [],
      );
    }),
  );
  // Two estimates of one name could not be matched with their twins, so neither is compared.
  const unique = [...Map.groupBy(found, ({ key }) => key)].filter(([, same]) => same.length === 1);
  return {
    estimates: new Map(unique.map(([key, [one]]) => [key, one])),
    decimals: Math.max(0, ...found.map(({ decimals }) => decimals)),
  };
}

/** A table for each check that both versions ran and that the scenario table does not cover. */
export function checkComparisons(pair: readonly DossierView[], names: readonly string[]): ReportTable[] {
  const isOwnComputation = ({ check }: DossierPart): boolean => check !== undefined && 'compute' in CHECKS[check];
  return pair[1].dossier.parts.filter(isOwnComputation).flatMap((part) => {
    const twin = pair[0].dossier.parts.find(({ name, check }) => name === part.name && check === part.check);
    if (!twin) return [];
    const before = estimatesOfCheck({ ...pair[0].base, decimals: pair[1].base.decimals }, twin);
    const after = estimatesOfCheck(pair[1].base, part);
    if (after.estimates.size === 0) return [];
    const title = prose`${declaredName(part)} in each version: estimate and 95% interval`;
    return [
      sideBySide(
        'CheckChanges',
        title,
        ['Row', 'Estimate'],
        [before.estimates, after.estimates],
        names,
        after.decimals,
      ),
    ];
  });
}
