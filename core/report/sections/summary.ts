import { estimateAt } from '../../analysis/estimate-at.ts';
import { companionOf, modelNamed } from '../../analysis/models/lookup.ts';
import { leadingAnalysis } from '../../analysis/plan.ts';
import { ANALYSIS_LABELS, headlineOf, type AnalysisName, type RunResult } from '../../analysis/result.ts';
import { headlineTime } from '../../analysis/times.ts';
import { estimateOf, type Summary } from '../../math/summary.ts';
import { tallyFit } from '../../model/predictive-check.ts';
import { axisOf } from '../../time-axis.ts';
import { counted, fixed, percent } from '../../wording.ts';
import { disclosing, paragraph, type Block, type Section } from '../document.ts';
import { ANALYSIS_MEANINGS } from '../labels/analysis.ts';
import { isUnderOtherModel, type AnalysisView, type RunView } from '../views.ts';
import { studyDiffersText } from './departures.ts';
import { RECORD_SOURCE } from './references.ts';

function estimateText(summary: Summary, decimals: number, lead = ''): string {
  const [estimate, lower, upper] = [estimateOf(summary), summary.lower, summary.upper].map((value) =>
    fixed(value, decimals),
  );
  return `${estimate} (${summary.isSkewed ? 'posterior median; ' : ''}${lead}${lower} to ${upper})`;
}

function fitText({ result }: AnalysisView): Block[] {
  const { features, outside, isPoor } = tallyFit(result.predictiveCheck);
  const text = `The model fits these data poorly: ${outside} of ${features} features of the data lie outside the range that it predicts. These intervals should not be taken at face value.`;
  return isPoor ? [disclosing(['data', 'estimates'], paragraph(text))] : [];
}

function modelText(view: AnalysisView): Block[] {
  const { plan, children, decimals } = view;
  const other = children.findLast((child) => isUnderOtherModel(child, view));
  const { caution: said } = modelNamed(plan.model);
  const caution = said ? `${said} Its record on real patients is in the ${RECORD_SOURCE}.` : '';
  if (!other)
    return caution ? [paragraph(`${caution} The ${companionOf(plan.model)} model has not been run beside it.`)] : [];
  const year = headlineTime(plan);
  const estimate = estimateText(estimateAt(other as RunView<RunResult>, 'averaged', year), decimals);
  const text = `${caution} Under the ${other.plan.model} model, the Averaged estimate for ${axisOf(plan).at(year)} is ${estimate}.`;
  return [disclosing(['estimates'], paragraph(text.trim()))];
}

function departureText(view: AnalysisView): Block[] {
  const { departures } = view.result;
  if (!departures) return [];
  const [lower, upper] = [departures.modes?.lower, departures.modes?.upper].map(
    (mode) => mode && `${estimateText(mode.estimate, view.decimals)}, with probability ${percent(mode.probability)}`,
  );
  const ofModes = lower ? ` The posterior has two modes: ${lower}, and ${upper}.` : '';
  return [disclosing(['selection', 'estimates', 'plan'], paragraph(studyDiffersText(view) + ofModes))];
}

const BESIDE = {
  averaged: 'allowing for doubt about whom to borrow from gives',
  selected: 'borrowing from the selected patients alone gives',
  none: 'without borrowing it is',
};

function trendText({ result: { analyses }, plan, decimals }: AnalysisView): string {
  const estimate = (name: AnalysisName, lead = ''): string => estimateText(headlineOf(analyses[name]), decimals, lead);
  const name = plan.outcome?.name || 'outcome';
  const unit = plan.outcome?.unit ? `, in ${plan.outcome.unit},` : '';
  const leading = leadingAnalysis(plan);
  const geometric = analyses[leading].geometric?.at(-1);
  const others = (['averaged', 'selected', 'none'] as const).filter((other) => other !== leading);
  const beside = others.map((other) => `${BESIDE[other]} ${estimate(other)}`).join('; ');
  return (
    `At ${axisOf(plan).at(headlineTime(plan))}, the ${geometric ? 'arithmetic ' : ''}mean ${name}${unit} is estimated at ${estimate(leading, '95% interval ')}` +
    `${geometric ? `, and the geometric mean at ${estimateText(geometric, decimals)}` : ''}. This is the ${ANALYSIS_LABELS[leading]} analysis, which ${leading === 'averaged' ? 'allows for doubt about whom to borrow from' : ANALYSIS_MEANINGS[leading]}. ` +
    `${beside[0].toUpperCase()}${beside.slice(1)}.`
  );
}

function selectionText({ result: { selection, warningCodes } }: AnalysisView): string {
  const chosen = selection.representative.length;
  const all = selection.externalSubjects.length;
  const doubtful = selection.inclusion.filter((probability) => probability > 0.2 && probability < 0.8).length;
  const verdict = warningCodes.includes('selection-uninformative')
    ? 'The data hardly moved the selection from its prior, so it says little about who is relevant.'
    : doubtful > 0
      ? `For ${counted(doubtful, 'patient')} the data leave the matter open, with a probability between 0.2 and 0.8.`
      : 'The data are clear about every one of them.';
  return `Of ${counted(all, 'external patient')}, ${chosen === 0 ? 'none' : chosen} ${chosen > 1 ? 'are' : 'is'} more likely than not to follow the same curve as the internal study${chosen > 0 ? `, and ${chosen > 1 ? 'are' : 'is'} selected` : ''}. ${verdict}`;
}

export function summarySection(view: AnalysisView): Section {
  const { internal, external } = view.result.data.studies;
  const axis = axisOf(view.plan);
  const reach = (years: number): string => fixed(axis.of(years), axis.of(years) < 1 ? 2 : 1);
  return {
    id: 'summary',
    title: 'Summary',
    runIds: view.children
      .filter((child) => isUnderOtherModel(child, view))
      .slice(-1)
      .map(({ run }) => run.id),
    blocks: [
      disclosing(['estimates'], paragraph(trendText(view))),
      ...fitText(view),
      disclosing(['selection', 'data'], paragraph(selectionText(view))),
      ...departureText(view),
      disclosing(
        ['data', 'plan'],
        paragraph(
          `The internal study follows ${counted(internal.subjects, 'patient')} for up to ${reach(internal.longestFollowUp)} ${axis.unit}, and the external study reaches ${reach(external.longestFollowUp)}. ` +
            `Later values are extrapolated, and the mean is assumed flat from ${axis.at(view.plan.plateauYears)}. The intervals are for the mean, not for one patient.`,
        ),
      ),
      ...modelText(view),
    ],
  };
}
