import type { StudyName, Trajectory } from './study.ts';
import { transformOf, type Transform, type TransformName } from './transforms.ts';

/**
 * How a study's scale is stored: transform(value) = centre + spread × fitted, or centre − spread × fitted for an
 * outcome that falls. Compute with `scaleOf`, and never from these.
 */
export interface ScaleSpec {
  centre: number;
  spread: number;
  transform?: TransformName;
  direction?: 'rises' | 'falls';
}

export type ScaleSpecs = Record<StudyName, ScaleSpec>;

export const UNCHANGED: ScaleSpec = { centre: 0, spread: 1 };

/** The way between a study's measured values and the numbers that a model is fitted to. */
export interface Scale {
  transform: Transform;
  toFitted(value: number): number;
  toOutcome(fitted: number): number;
  /** A fitted level, a difference between two levels, and a standard deviation, each on the transform's modelled scale. */
  level(fitted: number): number;
  change(fitted: number): number;
  width(fitted: number): number;
  /** The inverse of `change`. */
  fittedChange(change: number): number;
}

export function scaleOf(spec: ScaleSpec): Scale {
  const { centre, spread, direction } = spec;
  const transform = transformOf(spec);
  const step = direction === 'falls' ? -spread : spread;
  const level = (fitted: number): number => centre + step * fitted;
  return {
    transform,
    toFitted: (value) => (transform.toModelled(value) - centre) / step,
    toOutcome: (fitted) => transform.fromModelled(level(fitted)),
    level,
    change: (fitted) => step * fitted,
    width: (fitted) => spread * fitted,
    fittedChange: (change) => change / step,
  };
}

/** Leaves behind the patient's name, and whatever else no model uses. */
export function toFittedScale(patient: Trajectory, scale: Scale): Trajectory {
  const { times, values, externalStudy, baseline, ending } = patient;
  return { times, values: values.map(scale.toFitted), externalStudy, baseline, ending };
}
