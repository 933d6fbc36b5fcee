// The integral over the departure, for every set of departing patients. A set is a bit mask.
import { triangleLength } from '../../math/cholesky.ts';
import { emptyPosterior, integrate, type NormalPosterior, type NormalPrior } from './normal-integral.ts';

/** What each patient says of the departure, alone. Their arrays lie end to end. */
export interface PatientEvidence {
  patients: int;
  /** The length of each pull. Only as much of it is used as the prior has coefficients. */
  size: int;
  informations: Float64Array;
  pulls: Float64Array;
  overlaps: Float64Array;
  /** For each patient and then each earlier one, the information that they lose by departing together. */
  losses: Float64Array;
}

/** Where a pair's triangle starts in `losses`. */
export function lossAt(later: int, earlier: int, size: int): int {
  return (triangleLength(later - 1) + earlier) * triangleLength(size);
}

function combine(
  into: Float64Array,
  at: int,
  a: Float64Array,
  sign: number,
  b: Float64Array,
  from: int,
  length: int,
): void {
  for (let k = 0; k < length; k++) into[at + k] = a[at + k] + sign * b[from + k];
}

/**
 * Sets grow a patient at a time, and each keeps what every later patient would add to its information, so that a set
 * costs little more than its own small integral.
 */
export class SubsetWeights {
  readonly logWeights: Float64Array;
  private readonly logPriorsBySize: Float64Array;
  private readonly evidence: PatientEvidence;
  private readonly prior: NormalPrior;
  private readonly posterior: NormalPosterior;
  /** Each by the size of the set that is being visited. */
  private readonly informations: Float64Array[] = [];
  private readonly pulls: Float64Array[] = [];
  private readonly additions: Float64Array[] = [];

  constructor(evidence: PatientEvidence, prior: NormalPrior, logPriorsBySize: Float64Array) {
    this.logPriorsBySize = logPriorsBySize;
    this.logWeights = new Float64Array(1 << evidence.patients);
    this.evidence = evidence;
    this.prior = prior;
    this.posterior = emptyPosterior(evidence.size);
    for (let size = 0; size <= evidence.patients; size++) {
      this.informations.push(new Float64Array(triangleLength(evidence.size)));
      this.pulls.push(new Float64Array(evidence.size));
      this.additions.push(size === 0 ? evidence.informations : new Float64Array(evidence.informations.length));
    }
    this.visit(0, 0, 0);
  }

  private visit(mask: int, count: int, firstFree: int): void {
    const { informations, pulls, additions, evidence, prior } = this;
    const whole = triangleLength(evidence.size);
    const used = triangleLength(prior.sds.length);
    this.logWeights[mask] =
      this.logPriorsBySize[count] + integrate(informations[count], pulls[count], prior, this.posterior);
    for (let added = firstFree; added < evidence.patients; added++) {
      combine(informations[count + 1], 0, informations[count], 1, additions[count], added * whole, used);
      combine(pulls[count + 1], 0, pulls[count], 1, evidence.pulls, added * evidence.size, prior.sds.length);
      for (let later = added + 1; later < evidence.patients; later++) {
        const loss = lossAt(later, added, evidence.size);
        combine(additions[count + 1], later * whole, additions[count], -1, evidence.losses, loss, used);
      }
      this.visit(mask | (1 << added), count + 1, added + 1);
    }
  }
}
