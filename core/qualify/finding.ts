/** One line of the qualification report. */
export interface Finding {
  what: string;
  expected: number | string;
  observed: number | string;
  /** Null where the two must be the same. */
  tolerance: number | null;
  passed: boolean;
}

export interface FindingGroup {
  title: string;
  /** Where the expected values come from. */
  basis: string;
  findings: Finding[];
}

export function within(what: string, expected: number, observed: number, tolerance: number): Finding {
  const shown = Number.isFinite(observed) ? observed : String(observed);
  return { what, expected, observed: shown, tolerance, passed: Math.abs(observed - expected) <= tolerance };
}

export function same(what: string, expected: string, observed: string): Finding {
  return { what, expected, observed, tolerance: null, passed: observed === expected };
}
