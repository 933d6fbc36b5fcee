import { SCENARIO } from '../../analysis/checks/names.ts';
import type { SimulationResult } from '../../analysis/simulation/result.ts';
import { checkSections } from '../checks/sections.ts';
import { disclosing, type Section, type Topic } from '../document.ts';
import { scenariosSection } from '../dossier/scenarios.ts';
import { simulationSections } from '../simulation/sections.ts';
import { checkOf, type AnalysisView } from '../views.ts';
import { computationBlocks } from './computation.ts';
import { dataSection } from './data.ts';
import { departureSections } from './departures.ts';
import { limitationsSection } from './limitations.ts';
import { modelSection } from './model.ts';
import { parametersSection } from './parameters.ts';
import { predictiveSection } from './predictive.ts';
import { selectionSection } from './selection.ts';
import { summarySection } from './summary.ts';
import { analysesSection, trendSection } from './trend.ts';

/** Gives a section its topics, and has each of its blocks disclose them and `others`. */
export function about(section: Section, topics: Topic[], others: Topic[] = []): Section {
  return { ...section, topics, blocks: section.blocks.map((block) => disclosing([...topics, ...others], block)) };
}

/** A design of the user's own is built on their data and their fit. */
export function aboutSimulation(section: Section): Section {
  return about(section, ['simulation'], ['data', 'plan', 'estimates']);
}

function ownDesignSections({ children }: AnalysisView): Section[] {
  return children
    .filter(({ run }) => run.kind === 'simulation')
    .flatMap(({ run, result }) =>
      simulationSections(result as SimulationResult).map((section) => ({
        ...section,
        runIds: [run.id],
        id: `${section.id}-${run.id}`,
        title: `${section.title} (run ${run.id})`,
      })),
    );
}

function childSections(view: AnalysisView): Section[] {
  return [
    ...checkSections(view).map((section) => about(section, ['estimates'], ['plan'])),
    ...ownDesignSections(view).map(aboutSimulation),
  ];
}

/** What the screens and the appendix say of an analysis, in the appendix's order. */
export function analysisSections(
  view: AnalysisView,
  { withChecks = true, withScenarios = withChecks }: { withChecks?: boolean; withScenarios?: boolean } = {},
): Section[] {
  const computation = {
    id: 'computation',
    title: view.result.chains ? 'Convergence' : 'Numerical error',
    blocks: computationBlocks(view),
  };
  return [
    { ...summarySection(view), topics: ['data', 'selection', 'estimates'] },
    about(dataSection(view), ['data']),
    about(modelSection(view), ['plan']),
    about(selectionSection(view), ['selection']),
    ...departureSections(view).map((section) => about(section, [], ['selection', 'estimates'])),
    about(trendSection(view), ['estimates']),
    about(analysesSection(view), ['estimates']),
    about(parametersSection(view), ['estimates']),
    about(predictiveSection(view), [], ['data', 'estimates']),
    about(computation, [], ['selection', 'estimates', 'plan']),
    ...(withScenarios && view.children.some((child) => checkOf(child) === SCENARIO)
      ? [about(scenariosSection(view), ['estimates'], ['plan'])]
      : []),
    ...(withChecks ? childSections(view) : []),
    limitationsSection(view),
  ];
}
