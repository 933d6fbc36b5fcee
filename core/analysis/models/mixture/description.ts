import { departureRatePrior, priorRelevance } from '../../../model/mixture/priors.ts';
import { studySizesOf } from '../../../model/mixture/spec.ts';
import { percent, significant } from '../../../wording.ts';
import { PAPER_CREDIT } from '../credit.ts';
import type { ModelDescription } from '../definition.ts';
import type { NamedMixtureSpec } from './spec.ts';

const PUBLISHED_POINT =
  'The means of a published study are taken to come from the same patients, so they are correlated as one patient’s values are, with a variance that follows their number and any SD that is given.';
const COVARIATE_POINT =
  'Each baseline covariate shifts a patient’s level and course, by effects that all the studies share and that are shrunk towards zero. The estimates are for the trial’s own mix of covariates.';

function patientPoint(spec: NamedMixtureSpec): string {
  const { departing, following } = departureRatePrior(spec);
  return (
    `Each external patient follows their study or departs from it, and those who depart share a course of their own. The share who depart has a Beta(${significant(departing)}, ${significant(following)}) prior. ` +
    `A patient is relevant when neither they nor their study departs, which before the data has probability ${percent(priorRelevance(spec))}.`
  );
}

function trialPoints({ trialDeparts, externalPatients, patientSeed }: NamedMixtureSpec): string[] {
  const departing = trialDeparts
    ? `With prior probability ${trialDeparts}, the same share of the trial’s patients departs too. Where a departure shows within the trial’s length, the data decide that; where it shows only later, the prior does.`
    : 'No trial patient departs, so external patients who fail say nothing of the trial’s future.';
  const forecast =
    'Each trial patient is predicted from their own visits, so a non-responder stays one. Means and shares are averages over those patients, with random weights that allow for the trial’s being a sample.';
  return [...(externalPatients > 0 ? [departing] : []), ...(patientSeed === undefined ? [] : [forecast])];
}

export function describeMixture(spec: NamedMixtureSpec): ModelDescription {
  const studySizes = studySizesOf(spec);
  return {
    credit: `${PAPER_CREDIT.replace('The method', 'The question, which external patients are relevant,')} The mixture model that answers it here is BASE Workbench’s own extension. It is not the paper’s, and has not been peer reviewed.`,
    points: [
      'The trial’s mean is a smooth curve of any shape, which slows to a stop at the plateau time. Beyond the last visit it carries on in the same direction, and its interval widens.',
      `${studySizes.length > 1 ? 'Each' : 'The'} external study has a level of its own, which is estimated, so the error of aligning the studies is in every interval. ` +
        `With prior probability ${spec.studyDiffers}, ${studySizes.length > 1 ? 'each, independently,' : 'the whole external study'} also departs from the trial’s course.`,
      ...(spec.externalPatients > 0 ? [patientPoint(spec)] : []),
      ...(studySizes.includes(0) ? [PUBLISHED_POINT] : []),
      ...(spec.covariates ? [COVARIATE_POINT] : []),
      'Patients scatter normally around their course, by a lasting level, a difference that grows with time, a slow and a fast wander, and noise. The size of the scatter may differ between the studies.',
      ...trialPoints(spec),
      'The priors are in units of the SD of the trial’s values and of the length of follow-up, so they need no setting for a new outcome.',
    ],
    fromData: [],
    parameterNote:
      'All are in the outcome’s unit. The departure is that of the external patients who are not relevant, from the trial’s course, at their last visit or the plateau if that is sooner; it leaves aside their study’s level.',
    inclusion:
      'An inclusion probability is the chance that neither a patient nor their study departs from the trial’s main course. A patient’s level hardly counts, and all of their visits do. When the external patients form two groups, the time that the studies share must tell which is the trial’s.',
    accuracy:
      'The curves are integrated out exactly. The patients’ scatter is fitted at its posterior mode, and its uncertainty enters by an approximation that the manual describes and the qualification measures.',
  };
}
