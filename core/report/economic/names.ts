// What the sheets call their scenarios, moves and ranges.
import type { HealthState } from './layout.ts';

/** The number leads, so that a formula can find a scenario whatever its name holds. */
export const scenarioLabel = (name: string, index: number): string => `${index + 1}. ${name}`;

export interface Move {
  /** The places of two states, from the lowest. */
  from: number;
  to: number;
  label: string;
}

/** Every cell of the transition matrix, row by row. */
export function movesBetween(states: readonly HealthState[]): Move[] {
  return states.flatMap((first, from) =>
    states.map((second, to) => ({ from, to, label: `${first.name}\n→ ${second.name}` })),
  );
}

export const shareRange = (state: number): string => `Share_${state + 1}_draws`;

export const moveRange = ({ from, to }: Move): string => `Move_${from + 1}_to_${to + 1}_draws`;
