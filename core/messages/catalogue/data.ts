/** Faults and warnings from reading and preparing files. */
export const DATA_MESSAGES = {};
