/** A value for one key of the plan, with the reason that the appendix prints if it is accepted. */
export interface Proposal {
  key: string;
  value: unknown;
  reason: string;
}

/** Leads every proposal's reason, so that a reviewer knows that the data had been seen. */
export const FROM_THE_DATA = 'Proposed from the data.';
