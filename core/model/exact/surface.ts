import type { CoefficientPosterior } from '../coefficient-posterior.ts';
import type { Model } from '../model.ts';
import { statisticsLength } from '../statistics.ts';
import { countObservations, type Studies } from '../study.ts';
import type { Lattice, LatticeNode } from './lattice.ts';
import { PrecisionAxis, PrecisionIntegral } from './precision-integral.ts';

/** The patients whose marginal likelihood is wanted: some external ones, with or without the internal study. */
export interface Cohort {
  members: readonly number[];
  withInternal: boolean;
}

export interface Workspace {
  model: Model;
  studies: Studies;
  lattice: Lattice;
  posterior: CoefficientPosterior;
}

/** One cohort's unnormalised posterior over the lattice. Only the newest surface of a lattice may be in use. */
export class Surface {
  readonly lattice: Lattice;
  readonly external: PrecisionAxis | null = null;
  readonly internal: PrecisionAxis | null = null;
  private readonly members: readonly number[];
  private readonly weight: number;
  private readonly integral: PrecisionIntegral;
  private readonly stamp: number;

  constructor({ model, studies, lattice, posterior }: Workspace, { members, withInternal }: Cohort) {
    const { size } = posterior;
    const statistics = new Float64Array(statisticsLength(size));
    lattice.trim();
    this.lattice = lattice;
    this.members = members;
    this.weight = model.externalWeight ?? 1;
    this.stamp = lattice.newStamp();
    if (members.length > 0) {
      const observations = this.weight * countObservations(members.map((member) => studies.external[member]));
      this.external = new PrecisionAxis(statistics, observations, withInternal ? size - 4 : size - 0.5, model.priors);
    }
    if (withInternal)
      this.internal = new PrecisionAxis(statistics, countObservations(studies.internal), 4, model.priors);
    const first = this.external ?? this.internal;
    if (!first) throw new RangeError('An empty cohort has no surface.');
    this.integral = new PrecisionIntegral(posterior, model.priors, first, this.external && this.internal);
  }

  /** The node at (i, j), with its `logValue` set to the quick integral. */
  at(i: number, j: number): LatticeNode {
    const node = this.lattice.node(i, j);
    if (node.valueStamp !== this.stamp) {
      node.valueStamp = this.stamp;
      node.logValue = node.logPriorMass + this.moveTo(node).quick();
      if (this.internal) node.internalTau = this.internal.ownTau;
      if (!(node.logValue < Infinity)) {
        throw new RangeError(`The likelihood is ${node.logValue} at α = ${node.turningPoint}, log ρ = ${node.logRho}.`);
      }
    }
    return node;
  }

  /** Loads the node's statistics into the axes. */
  moveTo(node: LatticeNode): PrecisionIntegral {
    if (this.external) {
      const { statistics } = this.external;
      this.lattice.sumExternalStatistics(node, this.members, statistics);
      // The log likelihood is linear in the statistics, so scaling them raises the likelihood to a power.
      if (this.weight !== 1) for (let k = 0; k < statistics.length; k++) statistics[k] *= this.weight;
      this.external.ownTau = NaN;
    }
    if (this.internal) {
      this.internal.statistics = this.lattice.internalStatistics(node);
      this.internal.ownTau = node.internalTau;
    }
    return this.integral;
  }
}
