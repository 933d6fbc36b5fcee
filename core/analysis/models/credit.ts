export const PAPER_CREDIT =
  'The method is that of Pan, Shi, Zhang, Shen and Ye, “A Bayesian Approach for Selecting Relevant External Data (BASE): Application to a Study of Long-Term Outcomes in a Hemophilia Gene Therapy Trial (HOPE-B)”.';
