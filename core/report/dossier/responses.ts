import { leadingAnalysis } from '../../analysis/plan.ts';
import { headlineTime } from '../../analysis/times.ts';
import type { DossierPart } from '../../store/dossiers.ts';
import { axisOf } from '../../time-axis.ts';
import { outcomeChart, trendLine } from '../charts/curves.ts';
import { checkSections } from '../checks/sections.ts';
import {
  about,
  ALL_TOPICS,
  disclosing,
  figure,
  paragraph,
  table,
  type Block,
  type DeclaredBlock,
  type DeclaredSection,
} from '../document.ts';
import { formatInterval } from '../table.ts';
import type { AnalysisView, DossierView } from '../views.ts';
import { warningOf } from '../warning-block.ts';
import { typedParagraphs } from './question.ts';
import { leadingEstimate, scenarioRows } from './scenario-rows.ts';
import { scenarioTable, scenarioWarnings, topicsOfChanges } from './scenarios.ts';

/** A comma would part it in two, where sections are listed on the command line. */
export const responseId = ({ name }: Pick<DossierPart, 'name'>): string => `response:${name.replaceAll(',', '')}`;

/** What these data did not allow. */
export function refusalBlocks(parts: readonly DossierPart[]): DeclaredBlock[] {
  return parts
    .flatMap(({ refused }) => refused)
    .map(({ label, cause }) => ({ ...cause, lead: [`${label} was not run`, cause.lead].filter(Boolean).join(', ') }))
    .map((refusal) => disclosing(ALL_TOPICS, warningOf(refusal)));
}

function scenarioAnswer(base: AnalysisView): Block[] {
  const rows = scenarioRows(base);
  const year = headlineTime(base.plan);
  const [usual, own] = rows.map(({ view }) => formatInterval(leadingEstimate(view, year), base.decimals));
  const lines = rows.map(({ name, view }, colour) =>
    trendLine(view.result.analyses[leadingAnalysis(view.plan)].curve, { name, colour }),
  );
  return [
    paragraph(
      `Under this scenario the mean at ${axisOf(base.plan).at(year)}, with its 95% interval, is ${own}. In the base case it is ${usual}.`,
    ),
    disclosing(topicsOfChanges(base, rows), table({ ...scenarioTable(base, rows), id: 'Response' })),
    figure({
      id: 'response',
      title: 'The scenario beside the base case, with 95% bands',
      chart: outcomeChart(base, lines),
    }),
    ...scenarioWarnings(base, rows),
  ];
}

/** One scenario or check by itself, under the question that it answers. */
export function responseSection({ base }: DossierView, part: DossierPart): DeclaredSection {
  const { name, question = '', check, runIds } = part;
  const alone = { ...base, children: base.children.filter(({ run }) => runIds.includes(run.id)) };
  const answer = check ? checkSections(alone).flatMap(({ blocks }) => blocks) : scenarioAnswer(alone);
  const blocks = [...answer, ...refusalBlocks([part])];
  const section = about({ id: responseId(part), title: `Response: ${name}`, blocks }, ['estimates'], ['plan']);
  return { ...section, blocks: [...typedParagraphs(question, 'The question: '), ...section.blocks] };
}
