import type { Trajectory } from './study.ts';

/** outcome = centre + spread × fitted. */
export interface Scale {
  centre: number;
  spread: number;
}

export const UNCHANGED: Scale = { centre: 0, spread: 1 };

export function toFittedScale({ times, values }: Trajectory, { centre, spread }: Scale): Trajectory {
  return { times, values: values.map((value) => (value - centre) / spread) };
}

export function toOutcomeScale(values: Float64Array, { centre, spread }: Scale): Float64Array {
  const scaled = new Float64Array(values.length);
  for (let i = 0; i < values.length; i++) scaled[i] = centre + spread * values[i];
  return scaled;
}
