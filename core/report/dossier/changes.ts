import { scenarioChanges } from '../../analysis/dossier-plan.ts';
import { headlineTime, horizonOf } from '../../analysis/times.ts';
import { axisOf } from '../../time-axis.ts';
import { counted, listed } from '../../wording.ts';
import {
  disclosing,
  disclosingNothing,
  paragraph,
  table,
  type DeclaredBlock,
  type DeclaredSection,
} from '../document.ts';
import { declaredHeadline } from '../labels/analysis.ts';
import { meanTimeInterval, timeDecimals } from '../labels/response.ts';
import { ofEstimates, ofPlan, prose, publicly, type Prose } from '../prose.ts';
import { inclusionComparison, trendComparison } from '../sections/compare-runs.ts';
import { formatInterval } from '../table.ts';
import { differencesTable } from '../tables/changes.ts';
import type { AnalysisView, DossierView } from '../views.ts';
import { followUpComparison, visitChanges } from './data-changes.ts';
import { earlierPredictionBlocks } from './earlier-prediction.ts';
import { checkComparisons, scenarioComparison } from './estimate-changes.ts';
import { dataChangesText } from './evidence-changes.ts';
import { leadingEstimate } from './scenario-rows.ts';

/** The patients are listed whose inclusion probability moved by this much, or whose selection changed. */
const NOTABLE_MOVE = 0.05;

function headlineChange(pair: readonly AnalysisView[], names: readonly string[]): Prose {
  const { plan, decimals } = pair[1];
  const year = headlineTime(plan);
  const [before, after] = pair.map((view) => ofEstimates(formatInterval(leadingEstimate(view, year), decimals)));
  return prose`This version rests on other data than ${publicly(names[0].toLowerCase())} did. The base case at ${declaredHeadline(plan)}, with its 95% interval, was ${before}, and is now ${after}.${responseChange(pair)}`;
}

/** Empty unless both versions say how long the response lasts. */
function responseChange(pair: readonly AnalysisView[]): Prose {
  const { plan } = pair[1];
  const [before, after] = pair.map(
    ({ result: { durability } }) =>
      durability &&
      ofEstimates(formatInterval(meanTimeInterval(durability, plan), timeDecimals(plan, horizonOf(plan)))),
  );
  return before && after
    ? ofPlan(prose` The mean time in response, in ${publicly(axisOf(plan).unit)}, was ${before}, and is now ${after}.`)
    : [];
}

function selectionChanges(pair: readonly [AnalysisView, AnalysisView], names: readonly string[]): DeclaredBlock[] {
  const [before, after] = pair.map(({ result }) => new Set(result.selection.representative));
  const joined = [...after].filter((subject) => !before.has(subject));
  const left = [...before].filter((subject) => !after.has(subject));
  const text =
    joined.length + left.length === 0
      ? `The selection has not changed: ${counted(after.size, 'external patient')}.`
      : `The selection had ${counted(before.size, 'external patient')}, and has ${after.size}. Newly selected: ${listed(joined, 12) || 'none'}. No longer selected: ${listed(left, 12) || 'none'}.`;
  const all = inclusionComparison(pair, names);
  const rows = (all.rows as [string, number | null, number | null][]).filter(
    ([subject, was, is]) =>
      was === null || is === null || Math.abs(is - was) >= NOTABLE_MOVE || before.has(subject) !== after.has(subject),
  );
  const note = `Every other patient’s probability moved by less than ${NOTABLE_MOVE}.`;
  const moved = {
    ...all,
    title: 'Inclusion probabilities that moved',
    rows,
    note: rows.length < all.rows.length ? note : undefined,
  };
  return [paragraph(text), ...(rows.length > 0 ? [table(moved)] : [])].map((block) => disclosing(['selection'], block));
}

/** Sets a version beside the last one on other data. */
export function changesSection(view: DossierView, earlier: DossierView): DeclaredSection {
  const pair = [earlier.base, view.base] as const;
  const names = [`Version ${earlier.dossier.id}`, 'This version'];
  const { arrived } = visitChanges(earlier.base.data.internal, view.base.data.internal);
  const settings = scenarioChanges(earlier.base.plan, view.base.plan);
  const onData = [
    paragraph(dataChangesText(earlier.base.data, view.base.data)),
    table(followUpComparison(pair, names)),
  ];
  const onEstimates = [
    ...earlierPredictionBlocks(earlier.base, names[0], arrived, view.base),
    table({ ...trendComparison(pair, names), title: 'The base case in each version: mean and 95% interval' }),
    table(scenarioComparison(pair, names)),
    ...checkComparisons([earlier, view], names).map((block) => disclosing(['selection', 'fit'], block)),
  ];
  return {
    id: 'changes',
    title: 'What changed',
    blocks: [
      disclosingNothing(paragraph(headlineChange(pair, names))),
      ...onData.map((block) => disclosing(['data'], block)),
      settings.length > 0
        ? disclosing(
            ['plan', 'data'],
            table(differencesTable('Settings that changed as well', settings, names[0], names[1])),
          )
        : disclosingNothing(paragraph(prose`The base case’s settings are the same.`)),
      ...(pair.some(({ data }) => data.external.length > 0) ? selectionChanges(pair, names) : []),
      ...onEstimates.map((block) => disclosing(['estimates', 'data', 'plan'], block)),
    ],
  };
}
