/** The kinds of run that check an analysis. */
export const CHECK_COMPUTATIONS = {};
