/** How hard the quadrature works. Depths are log units below the highest node. */
export interface Accuracy {
  /** Intervals in the search for modes along α; half as many are used along log ρ. */
  scanIntervals: number;
  floodDepth: number;
  /** Nodes within this depth get the careful integral over the precisions; the rest get the quick one. */
  polishDepth: number;
  /** The grid is halved along an axis until the estimated relative error is below this. */
  tolerance: number;
  /** Integrate the precisions by trapezoids even where a gamma shape fits. */
  alwaysWalk: boolean;
}

/** Enough to tell which subsets can matter. */
export const SCREENING: Accuracy = {
  scanIntervals: 32,
  floodDepth: 3,
  polishDepth: 0,
  tolerance: 0.3,
  alwaysWalk: false,
};

/** Level 0 is the working accuracy. Each level tightens every setting, and so can check the level before it. */
export function accuracyAt(level: number): Accuracy {
  return {
    scanIntervals: 64 * 2 ** level,
    floodDepth: 9 + 2 * level,
    polishDepth: 3 + level,
    tolerance: 0.003 / 3 ** level,
    alwaysWalk: level > 0,
  };
}
