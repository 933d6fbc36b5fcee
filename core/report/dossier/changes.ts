import { scenarioChanges } from '../../analysis/dossier-plan.ts';
import { headlineTime } from '../../analysis/times.ts';
import { STUDY_NAMES } from '../../model/study.ts';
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
import { inclusionComparison, trendComparison } from '../sections/compare-runs.ts';
import { formatInterval } from '../table.ts';
import { differencesTable } from '../tables/changes.ts';
import type { AnalysisView, DossierView } from '../views.ts';
import { followUpComparison, visitChanges, visitChangesText } from './data-changes.ts';
import { earlierPredictionBlocks } from './earlier-prediction.ts';
import { checkComparisons, scenarioComparison } from './estimate-changes.ts';
import { leadingEstimate } from './scenario-rows.ts';

/** The patients are listed whose inclusion probability moved by this much, or whose selection changed. */
const NOTABLE_MOVE = 0.05;

function headlineChange(pair: readonly AnalysisView[], names: readonly string[]): string {
  const { plan, decimals } = pair[1];
  const year = headlineTime(plan);
  const [before, after] = pair.map((view) => formatInterval(leadingEstimate(view, year), decimals));
  return `This version rests on other data than ${names[0].toLowerCase()} did. The base case at ${axisOf(plan).at(year)}, with its 95% interval, was ${before}, and is now ${after}.`;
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
  const visits = STUDY_NAMES.map((study) => visitChanges(earlier.base.data[study], view.base.data[study]));
  const settings = scenarioChanges(earlier.base.plan, view.base.plan);
  const ofData = [
    paragraph(STUDY_NAMES.map((study, k) => visitChangesText(study, visits[k])).join(' ')),
    table(followUpComparison(pair, names)),
  ];
  const ofEstimates = [
    ...earlierPredictionBlocks(earlier.base, names[0], visits[STUDY_NAMES.indexOf('internal')].arrived, view.base),
    table({ ...trendComparison(pair, names), title: 'The base case in each version: mean and 95% interval' }),
    table(scenarioComparison(pair, names)),
    ...checkComparisons([earlier, view], names).map(table),
  ];
  return {
    id: 'changes',
    title: 'What changed',
    blocks: [
      disclosing(['estimates'], paragraph(headlineChange(pair, names))),
      ...ofData.map((block) => disclosing(['data'], block)),
      settings.length > 0
        ? disclosing(
            ['plan', 'data'],
            table(differencesTable('Settings that changed as well', settings, names[0], names[1])),
          )
        : disclosingNothing(paragraph('The base case’s settings are the same.')),
      ...selectionChanges(pair, names),
      ...ofEstimates.map((block) => disclosing(['estimates', 'data', 'plan'], block)),
    ],
  };
}
