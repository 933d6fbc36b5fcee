import { QUICK_PLAN, trialRows } from './trial.ts';

/** The trial's visits are every quarter to year 2. The first cut ends at year 1.5. */
export const LATER_CUT = trialRows({ internal: 6, external: 3, visits: 9 });
export const FIRST_CUT = LATER_CUT.filter(([study, , time]) => study === 'external' || time <= 1.5);

export const LATER_PLATEAU = { name: 'Later plateau', plan: { plateauYears: 8 } };
export const COMPARATORS = { check: 'comparators', settings: { weights: [0.5] } };
export const DOSSIER_PLAN = {
  ...QUICK_PLAN,
  draws: 200,
  title: 'A test dossier',
  scenarios: [LATER_PLATEAU],
  checks: [],
};
