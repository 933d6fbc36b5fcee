import { estimateAt } from '../../analysis/estimate-at.ts';
import { companionOf, modelNamed } from '../../analysis/models/lookup.ts';
import { leadingAnalysis } from '../../analysis/plan.ts';
import { headlineOf, type AnalysisName, type Mode, type RunResult } from '../../analysis/result.ts';
import { headlineTime } from '../../analysis/times.ts';
import { estimateOf, type Summary } from '../../math/summary.ts';
import { axisOf } from '../../time-axis.ts';
import { counted, fixed, percent } from '../../wording.ts';
import { AGAINST_THE_ANSWER, narrowerEvidence } from '../checks/other-model.ts';
import { paragraph, type Block, type Section } from '../document.ts';
import { ANALYSIS_MEANINGS, declaredHeadline, declaredLeading } from '../labels/analysis.ts';
import { limitsText, tailText } from '../labels/assumptions.ts';
import { durabilityText } from '../labels/response.ts';
import { setAsideText, trialDepartsText } from '../labels/set-aside.ts';
import {
  countOf,
  joined,
  ofData,
  ofEstimates,
  ofFit,
  ofPlan,
  ofSelection,
  plain,
  prose,
  publicly,
  typed,
  type Prose,
} from '../prose.ts';
import { isUnderOtherModel, type AnalysisView, type RunView } from '../views.ts';
import { cautionBlocks } from './cautions.ts';
import { ofModes, studyDiffersText } from './departures.ts';
import { RECORD_SOURCE } from './references.ts';

function estimateText(summary: Summary, decimals: number, lead = ''): Prose {
  const shown = (value: number): Prose => ofEstimates(fixed(value, decimals));
  const median = ofEstimates(summary.isSkewed ? 'posterior median; ' : '');
  const text = prose`${shown(estimateOf(summary))} (${median}${publicly(lead)}${shown(summary.lower)} to ${shown(summary.upper)})`;
  // Without its lead, a blacked-out interval would be mere brackets.
  return lead ? text : ofEstimates(text);
}

function modelText(view: AnalysisView): Block[] {
  const { plan, children, decimals } = view;
  const other = children.findLast((child) => isUnderOtherModel(child, view));
  const { caution: said } = modelNamed(plan.model);
  const caution = ofPlan(said ? `${said} The evidence on each model’s record is in the ${RECORD_SOURCE}.` : '');
  if (!other) {
    const notRun = prose`The ${ofPlan(companionOf(plan.model))} model has not been run beside it.`;
    return said ? [paragraph(joined([caution, notRun]))] : [];
  }
  const estimate = estimateText(estimateAt(other as RunView<RunResult>, 'averaged', headlineTime(plan)), decimals);
  const beside = prose`Under the ${ofPlan(other.plan.model)} model, the Averaged estimate for ${declaredHeadline(plan)} is ${estimate}.`;
  const isDoubtful = (other.result as RunResult).warningCodes.some((code) => AGAINST_THE_ANSWER.includes(code));
  const doubt =
    isDoubtful && ofFit('That model does not suit these data, for the reasons that are given with its results.');
  return [paragraph(joined([caution, beside, doubt, narrowerEvidence(other as RunView<RunResult>, view)]))];
}

function departureText(view: AnalysisView): Prose {
  const { departures } = view.result;
  if (!departures) return [];
  const { modes } = departures;
  const modeText = ({ estimate, probability }: Mode): string =>
    `${plain(estimateText(estimate, view.decimals))}, with probability ${percent(probability)}`;
  const ofBoth =
    modes && ofModes(`The posterior has two modes: ${modeText(modes.lower)}, and ${modeText(modes.upper)}.`);
  return joined([trialDepartsText(view), studyDiffersText(view), ofBoth]);
}

const BESIDE = {
  averaged: 'allowing for doubt about whom to borrow from gives',
  selected: 'taking the selection as certain gives',
  none: 'without borrowing it is',
};

function trendText({ result: { analyses, warningCodes }, plan, decimals }: AnalysisView): Prose {
  const estimate = (name: AnalysisName, lead = ''): Prose => estimateText(headlineOf(analyses[name]), decimals, lead);
  const { name, unit } = plan.outcome ?? {};
  const outcome = joined(
    [name ? typed(name) : publicly('outcome'), Boolean(unit) && publicly(prose`in ${typed(unit as string)},`)],
    ', ',
  );
  const leading = leadingAnalysis(plan);
  const geometric = analyses[leading].geometric?.at(-1);
  const andGeometric = geometric
    ? publicly(prose`, and the geometric mean at ${estimateText(geometric, decimals)}`)
    : [];
  const meaning = leading === 'averaged' ? 'allows for doubt about whom to borrow from' : ANALYSIS_MEANINGS[leading];
  const beside = (['averaged', 'selected', 'none'] as const)
    .filter((other) => other !== leading)
    .map(
      (other, k) =>
        prose`${publicly(k === 0 ? BESIDE[other][0].toUpperCase() + BESIDE[other].slice(1) : BESIDE[other])} ${estimate(other)}`,
    );
  return joined([
    prose`At ${declaredHeadline(plan)}, the ${publicly(geometric ? 'arithmetic ' : '')}mean ${outcome} is estimated at ${estimate(leading, '95% interval ')}${andGeometric}.`,
    prose`This is the ${declaredLeading(plan)} analysis, which ${ofPlan(meaning)}.`,
    prose`${joined(beside, '; ')}.`,
    warningCodes.includes('beyond-the-data') &&
      ofEstimates('The Averaged estimate lies beyond every value in the data, and so rests on the model alone.'),
  ]);
}

function selectionText(view: AnalysisView): Prose {
  const { selection, warningCodes } = view.result;
  const chosen = selection.representative.length;
  const all = selection.externalSubjects.length;
  if (all === 0) return ofData('The external evidence is published means alone, so there are no patients to select.');
  const doubtful = selection.inclusion.filter((probability) => probability > 0.2 && probability < 0.8).length;
  const leftOut = setAsideText(view);
  const verdict = warningCodes.includes('selection-uninformative')
    ? 'The data hardly moved the selection from its prior, so it says little about who is relevant.'
    : doubtful > 0
      ? `For ${counted(doubtful, 'patient')} the data leave the matter open.`
      : leftOut.length === 0 && 'The data are clear about every one of them.';
  const howMany = `${chosen === 0 ? 'none' : chosen === all && all > 1 ? 'all' : chosen} ${chosen > 1 ? 'are' : 'is'}`;
  return joined([
    prose`Of ${countOf(ofSelection, all, 'external patient')}, ${ofSelection(howMany)} selected, as more likely than not to follow the same curve as the internal study.`,
    leftOut,
    verdict !== false && ofSelection(verdict),
  ]);
}

export function summarySection(view: AnalysisView): Section {
  const { studies, externalStudies = [] } = view.result.data;
  const { internal } = studies;
  const used = externalStudies.filter(({ leftOutBy }) => !leftOutBy);
  const longest = Math.max(studies.external.longestFollowUp, ...used.map(({ longestFollowUp = 0 }) => longestFollowUp));
  const reaching = used.length > 1 ? ofData(`longest of ${used.length} external studies`) : publicly('external study');
  const axis = axisOf(view.plan);
  const reach = (years: number): Prose => ofData(fixed(axis.of(years), axis.of(years) < 1 ? 2 : 1));
  return {
    id: 'summary',
    title: 'Summary',
    repeatsOthers: true,
    runIds: view.children
      .filter((child) => isUnderOtherModel(child, view))
      .slice(-1)
      .map(({ run }) => run.id),
    blocks: [
      paragraph(trendText(view)),
      ...(view.result.assumptions?.response ? [paragraph(durabilityText(view))] : []),
      ...cautionBlocks(view),
      paragraph(joined([selectionText(view), departureText(view)])),
      paragraph(
        joined([
          prose`The internal study follows ${countOf(ofData, internal.subjects, 'patient')} for up to ${reach(internal.longestFollowUp)} ${publicly(axis.unit)}, and the ${reaching} reaches ${reach(longest)} ${publicly(axis.unit)}.`,
          prose`Later values are extrapolated, and ${tailText(view)}. The intervals are for the mean, not for one patient.`,
          limitsText(view),
        ]),
      ),
      ...modelText(view),
    ],
  };
}
