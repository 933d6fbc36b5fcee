import { ANSWER_MESSAGES } from './answer.ts';
import { CHECK_MESSAGES } from './checks.ts';
import { COMPUTATION_MESSAGES } from './computation.ts';
import { DATA_MESSAGES } from './data.ts';
import { DEPARTURE_MESSAGES } from './departures.ts';
import { DOSSIER_MESSAGES } from './dossier.ts';
import { FIT_MESSAGES } from './fit.ts';
import { MISFIT_MESSAGES } from './misfit.ts';
import { PLAN_MESSAGES } from './plan.ts';
import { PROJECT_MESSAGES } from './project.ts';
import { TEXT_MESSAGES } from './text.ts';

/** Every message's words, by its code. Runs store codes and values, so a released code keeps its meaning. */
export const CATALOGUE = {
  ...TEXT_MESSAGES,
  ...DATA_MESSAGES,
  ...PLAN_MESSAGES,
  ...MISFIT_MESSAGES,
  ...FIT_MESSAGES,
  ...ANSWER_MESSAGES,
  ...DEPARTURE_MESSAGES,
  ...COMPUTATION_MESSAGES,
  ...CHECK_MESSAGES,
  ...PROJECT_MESSAGES,
  ...DOSSIER_MESSAGES,
};
