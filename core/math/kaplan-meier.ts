export interface SurvivalStep {
  time: number;
  /** From this time until the next step's. */
  surviving: number;
}

/** Kaplan and Meier's estimate, with a step at each time of an event. One who leaves at that time is still at risk of it. */
export function kaplanMeier(spells: readonly { time: number; isEvent: boolean }[]): SurvivalStep[] {
  const byTime = Map.groupBy(
    spells.toSorted((a, b) => a.time - b.time),
    ({ time }) => time,
  );
  const steps: SurvivalStep[] = [];
  let atRisk = spells.length;
  let surviving = 1;
  for (const [time, ended] of byTime) {
    const events = ended.filter(({ isEvent }) => isEvent).length;
    surviving *= 1 - events / atRisk;
    if (events > 0) steps.push({ time, surviving });
    atRisk -= ended.length;
  }
  return steps;
}

export function survivingAt(steps: readonly SurvivalStep[], time: number): number {
  return steps.findLast((step) => step.time <= time)?.surviving ?? 1;
}
