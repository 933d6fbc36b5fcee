import { companionOf, modelNamed } from '../../analysis/models/lookup.ts';
import type { AnalysisName, RunResult, TrendPoint } from '../../analysis/result.ts';
import { counted, fixed } from '../../wording.ts';
import { disclosing, paragraph, type Block, type Section } from '../document.ts';
import { formatInterval } from '../table.ts';
import { meanInterval } from '../tables/results.ts';
import type { AnalysisView } from '../views.ts';

function modelText({ plan, children, decimals }: AnalysisView): Block[] {
  const other = children.findLast((child) => child.run.kind === 'analysis' && child.plan.model !== plan.model);
  const { caution = '' } = modelNamed(plan.model);
  if (!other)
    return caution
      ? [paragraph(`${caution} Set the ${companionOf(plan.model)} model beside it before relying on the width.`)]
      : [];
  const point = (other.result as RunResult).analyses.averaged.trend.at(-1) as TrendPoint;
  const text = `${caution} Under the ${other.plan.model} model, the Averaged estimate for year ${point.year} is ${formatInterval(meanInterval(point), decimals)}.`;
  return [disclosing(['estimates'], paragraph(text.trim()))];
}

function trendText({ result, plan, decimals }: AnalysisView): string {
  const { year } = result.analyses.averaged.trend[result.analyses.averaged.trend.length - 1];
  const estimate = (name: AnalysisName, lead = ''): string => {
    const { mean, lower, upper } = result.analyses[name].trend[year];
    return `${fixed(mean, decimals)} (${lead}${fixed(lower, decimals)} to ${fixed(upper, decimals)})`;
  };
  const name = plan.outcome?.name || 'outcome';
  const unit = plan.outcome?.unit ? `, in ${plan.outcome.unit},` : '';
  return (
    `At year ${year}, the mean ${name}${unit} is estimated at ${estimate('averaged', '95% interval ')}. This is the Averaged analysis, which allows for doubt about whom to borrow from. ` +
    `Borrowing from the selected patients alone gives ${estimate('selected')}; without borrowing it is ${estimate('none')}.`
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
  const { plateauYears } = view.plan;
  return {
    id: 'summary',
    title: 'Summary',
    blocks: [
      disclosing(['estimates'], paragraph(trendText(view))),
      disclosing(['selection', 'data'], paragraph(selectionText(view))),
      disclosing(
        ['data', 'plan'],
        paragraph(
          `The internal study follows ${counted(internal.subjects, 'patient')} for up to ${fixed(internal.longestFollowUp, 1)} years, and the external study reaches ${fixed(external.longestFollowUp, 1)}. ` +
            `Later values are extrapolated, and the mean is assumed flat from year ${plateauYears}. The intervals are for the mean, not for one patient.`,
        ),
      ),
      ...modelText(view),
    ],
  };
}
