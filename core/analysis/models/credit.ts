export const PAPER_REFERENCE =
  'Pan, Shi, Zhang, Shen and Ye, “A Bayesian Approach for Selecting Relevant External Data (BASE): Application to a Study of Long-Term Outcomes in a Hemophilia Gene Therapy Trial (HOPE-B)”';

export const PAPER_CREDIT = `The method is that of ${PAPER_REFERENCE}.`;
