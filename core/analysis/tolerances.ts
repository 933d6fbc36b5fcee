// What a replay allows for, when another release has drawn other numbers.

/** Two independent estimates differ by less than this many standard errors of one, bar 1 time in 100,000. */
export const STANDARD_ERRORS = 6.3;

/** The standard error of each summary of a normal sample, in standard errors of its mean. */
export const ERROR_IN_MEANS = { mean: 1, median: 1.25, lower: 2.7, upper: 2.7 };
