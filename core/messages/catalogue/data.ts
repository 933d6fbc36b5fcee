import { DATA_COLUMN_MESSAGES } from './data-columns.ts';
import { DATA_COVARIATE_MESSAGES } from './data-covariates.ts';
import { DATA_EVENT_MESSAGES } from './data-events.ts';
import { DATA_FILE_MESSAGES } from './data-files.ts';
import { DATA_MEANS_MESSAGES } from './data-means.ts';
import { DATA_PATIENT_MESSAGES } from './data-patients.ts';
import { DATA_ROW_MESSAGES } from './data-rows.ts';
import { DATA_STUDY_MESSAGES } from './data-studies.ts';
import { DATA_VALUE_MESSAGES } from './data-values.ts';

/** Faults and warnings from reading and preparing files. */
export const DATA_MESSAGES = {
  ...DATA_FILE_MESSAGES,
  ...DATA_COLUMN_MESSAGES,
  ...DATA_ROW_MESSAGES,
  ...DATA_VALUE_MESSAGES,
  ...DATA_STUDY_MESSAGES,
  ...DATA_COVARIATE_MESSAGES,
  ...DATA_EVENT_MESSAGES,
  ...DATA_PATIENT_MESSAGES,
  ...DATA_MEANS_MESSAGES,
};
