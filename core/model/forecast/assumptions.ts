// What is assumed after a fit, to turn its draws into forecasts. None of it changes the fit.

export const BETTER_SIDES = ['higher', 'lower'] as const;
export type Better = (typeof BETTER_SIDES)[number];

export const TAILS = ['flat', 'continues', 'fades'] as const;
/** What becomes of each patient's late trend once the evidence ends. */
export type Tail = (typeof TAILS)[number];

export type Waning =
  { kind: 'none' } | { kind: 'percent'; percentPerYear: number } | { kind: 'floor'; floor: number; byYear: number };

/** Waning after the plateau, with the way that it moves the outcome. */
export interface DirectedWaning {
  waning: Waning;
  isUp: boolean;
  /** As releases up to 0.13 waned to a level: every patient ends exactly on it. Only their stored checks ask for it. */
  endsAlike?: boolean;
}

/** No predicted value passes these. They are in the outcome's unit. */
export interface Limits {
  lower?: number;
  upper?: number;
  /** Set where the plan states no upper limit, and it is twice the highest value seen. */
  isUpperFromData?: true;
}

/** A patient responds while their underlying value is on the better side of the level. */
export interface ResponseRule {
  level: number;
  better: Better;
  /** Whoever is on the worse side at this time is a non-responder. */
  fromYears: number;
  horizonYears: number;
  /** The losses that events brought about while the values still showed a response, and the years at risk of one. */
  otherLosses?: { events: number; years: number };
}

export interface Assumptions {
  limits?: Limits;
  /** Flat if absent. Only a model that follows the trial's patients has another. */
  tail?: Tail;
  waning?: DirectedWaning;
  response?: ResponseRule;
}
