import { representativeSubset } from '../model/selection.ts';
import { STANDARD_ERRORS } from './tolerances.ts';
import type { Selection } from './fit.ts';

type Inclusion = Pick<Selection, 'inclusion' | 'inclusionError' | 'numericalError'>;

/** How far a patient's inclusion probability may move when another release computes it. */
export function inclusionTolerance(
  { inclusionError, numericalError }: Omit<Inclusion, 'inclusion'>,
  patient: number,
): number {
  return 0.005 + 2 * numericalError.inclusion + STANDARD_ERRORS * (inclusionError?.[patient] ?? 0);
}

/**
 * The patients who are more likely than not to be relevant. A probability of 0.5 within its error can fall either way, and
 * take `selected` with it, so the replay of another release's run settles such a tie as that run did.
 */
export function selectedPatients(found: Inclusion, selectedBefore?: readonly number[]): number[] {
  const likely = representativeSubset(found.inclusion);
  if (!selectedBefore) return likely;
  const isTied = (patient: number): boolean =>
    Math.abs(found.inclusion[patient] - 0.5) <= inclusionTolerance(found, patient);
  return [...likely.filter((patient) => !isTied(patient)), ...selectedBefore.filter(isTied)].sort((a, b) => a - b);
}
