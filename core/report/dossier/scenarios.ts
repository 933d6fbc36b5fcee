import { scenarioChanges } from '../../analysis/dossier-plan.ts';
import { headlineTime } from '../../analysis/times.ts';
import { axisOf } from '../../time-axis.ts';
import { counted, fixed } from '../../wording.ts';
import type { Colour } from '../charts/chart.ts';
import { disclosing, figure, paragraph, table, type Block, type ReportFigure, type Section } from '../document.ts';
import { outcomeLabel } from '../labels/analysis.ts';
import type { ReportTable } from '../table.ts';
import { describeChanges } from '../tables/changes.ts';
import { STANDING_LABELS } from '../tables/record.ts';
import type { AnalysisView } from '../views.ts';
import { warningOf } from '../warning-block.ts';
import { BASE_CASE, leadingEstimate, scenarioRows, type ScenarioRow } from './scenario-rows.ts';

const COLOURS: Record<ScenarioRow['group'], Colour> = { base: 0, own: 1, standard: 'grey' };
const GROUP_LABELS: Record<ScenarioRow['group'], string> = { base: '', own: 'Own', standard: 'Standard' };

/** A later plateau can leave the headline alone, and still move the level that lasts. */
function isPlateauShown({ plan }: AnalysisView, rows: readonly ScenarioRow[]): boolean {
  return rows.some(({ view }) => view.plan.plateauYears > headlineTime(plan));
}

export function scenarioTable(base: AnalysisView, rows: readonly ScenarioRow[]): ReportTable {
  const { plan, decimals } = base;
  const axis = axisOf(plan);
  const year = headlineTime(plan);
  const usual = leadingEstimate(base, year).estimate;
  const hasPlateau = isPlateauShown(base, rows);
  const hasStanding = rows.some(({ view }) => view.run.standing.status !== 'unlocked');
  const changesOf = ({ group, view }: ScenarioRow): string =>
    group === 'own' ? describeChanges(scenarioChanges(plan, view.plan), axis) : GROUP_LABELS[group];
  return {
    id: 'Scenarios',
    title: `${outcomeLabel(plan)} at ${axis.at(year)} under each scenario: mean and 95% interval`,
    columns: [
      { label: 'Scenario' },
      { label: 'What it changes' },
      { label: 'Estimate', decimals },
      { label: 'Difference', decimals },
      ...(hasPlateau ? [{ label: 'At its own plateau', decimals }] : []),
      ...(hasStanding ? [{ label: 'Standing' }] : []),
      { label: 'Run', decimals: 0 },
    ],
    rows: rows.map((row) => {
      const { run, plan: own } = row.view;
      const estimate = leadingEstimate(row.view, year);
      return [
        row.name,
        changesOf(row),
        estimate,
        row.group === 'base' ? null : estimate.estimate - usual,
        ...(hasPlateau ? [leadingEstimate(row.view, own.plateauYears)] : []),
        ...(hasStanding ? [STANDING_LABELS[run.standing.status]] : []),
        run.id,
      ];
    }),
    note: `The difference is from the base case’s estimate.${rows.some(({ group }) => group === 'standard') ? ' A standard scenario changes only what its name says.' : ''}`,
  };
}

function scenarioFigure({ plan, decimals }: AnalysisView, rows: readonly ScenarioRow[]): ReportFigure {
  const year = headlineTime(plan);
  const bars = rows.map(({ name, group, view }) => {
    const { estimate, lower, upper } = leadingEstimate(view, year);
    return { name, from: lower, to: upper, at: estimate, colour: COLOURS[group] };
  });
  return {
    id: 'scenarios',
    title: 'Each scenario’s estimate and 95% interval',
    chart: {
      kind: 'bars',
      valueLabel: `${outcomeLabel(plan)} at ${axisOf(plan).at(year)}`,
      bars,
      mark: { x: bars[0].at, label: BASE_CASE },
      decimals,
    },
    note: rows.some(({ group }) => group === 'standard') ? 'The standard scenarios are grey.' : undefined,
  };
}

function rangeText({ plan, decimals }: AnalysisView, rows: readonly ScenarioRow[]): string {
  const year = headlineTime(plan);
  const [usual, ...others] = rows.map(({ name, view }) => ({ name, value: leadingEstimate(view, year).estimate }));
  const ranked = others.toSorted((a, b) => a.value - b.value);
  const shown = ({ name, value }: typeof usual): string => `${fixed(value, decimals)} (${name})`;
  const span =
    ranked.length === 1
      ? `The one scenario gives ${shown(ranked[0])}.`
      : `Over ${counted(ranked.length, 'scenario')}, the estimate runs from ${shown(ranked[0])} to ${shown(ranked[ranked.length - 1])}.`;
  return `At ${axisOf(plan).at(year)} the base case gives ${fixed(usual.value, decimals)}. ${span}`;
}

/** The warnings that the analyst's own scenarios raise, and the base case does not. */
export function scenarioWarnings({ result }: AnalysisView, rows: readonly ScenarioRow[]): Block[] {
  return rows
    .filter(({ group }) => group === 'own')
    .flatMap(({ name, view }) =>
      view.result.messages
        .filter((_, k) => !result.warningCodes.includes(view.result.warningCodes[k]))
        .map((raised) => ({ ...raised, lead: [`Under “${name}”`, raised.lead].filter(Boolean).join(', ') })),
    )
    .map((raised) => disclosing(['data', 'selection'], warningOf(raised)));
}

/** The one table and chart of the analyst's own scenarios, beside the standard ones. */
export function scenariosSection(base: AnalysisView): Section {
  const rows = scenarioRows(base);
  const blocks =
    rows.length === 1
      ? [paragraph('No scenario was run beside the base case.')]
      : [
          paragraph(rangeText(base, rows)),
          table(scenarioTable(base, rows)),
          figure(scenarioFigure(base, rows)),
          ...scenarioWarnings(base, rows),
        ];
  return { id: 'scenarios', title: 'Scenarios', runIds: rows.slice(1).map(({ view }) => view.run.id), blocks };
}
