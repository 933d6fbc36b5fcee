import type { StudyName, Trajectory } from './study.ts';

/** How a study's scale is stored: outcome = centre + spread × fitted. Compute with `scaleOf`, and never from these. */
export interface ScaleSpec {
  centre: number;
  spread: number;
}

export type ScaleSpecs = Record<StudyName, ScaleSpec>;

export const UNCHANGED: ScaleSpec = { centre: 0, spread: 1 };

/** The way between a study's measured values and the numbers that a model is fitted to. */
export interface Scale {
  toFitted(value: number): number;
  toOutcome(fitted: number): number;
  /** A fitted level, a difference between two levels, and a standard deviation, each as the outcome has it. */
  level(fitted: number): number;
  change(fitted: number): number;
  width(fitted: number): number;
  /** The inverse of `change`. */
  fittedChange(change: number): number;
}

export function scaleOf({ centre, spread }: ScaleSpec): Scale {
  const level = (fitted: number): number => centre + spread * fitted;
  return {
    toFitted: (value) => (value - centre) / spread,
    toOutcome: level,
    level,
    change: (fitted) => spread * fitted,
    width: (fitted) => spread * fitted,
    fittedChange: (change) => change / spread,
  };
}

export function toFittedScale({ times, values }: Trajectory, scale: Scale): Trajectory {
  return { times, values: values.map(scale.toFitted) };
}
