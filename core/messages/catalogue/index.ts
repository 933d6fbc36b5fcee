import { DATA_MESSAGES } from './data.ts';
import { PROJECT_MESSAGES } from './project.ts';
import { TEXT_MESSAGES } from './text.ts';

/** Every message's words, by its code. Runs store codes and values, so a released code keeps its meaning. */
export const CATALOGUE = {
  ...TEXT_MESSAGES,
  ...DATA_MESSAGES,
  ...PROJECT_MESSAGES,
};
