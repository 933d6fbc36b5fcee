const CURVE_POINTS = 30;

export function wholeYears(plateauYears: number): number[] {
  return Array.from({ length: Math.floor(plateauYears) + 1 }, (_, year) => year);
}

/** Times for drawing a curve: closer together early on, where it bends most. */
export function chartTimes(plateauYears: number): number[] {
  const times = Array.from({ length: CURVE_POINTS + 1 }, (_, k) => plateauYears * (k / CURVE_POINTS) ** 1.6);
  return [...new Set([...times, ...wholeYears(plateauYears)])].sort((a, b) => a - b);
}
