import { exp, log } from '../../../math/elementary.ts';
import { logSumExp } from '../../../math/log-sum.ts';
import type { RandomStream } from '../../../math/random.ts';
import { allocateDraws } from '../../../math/stratified.ts';
import { visitCountOf } from '../statistics.ts';
import type { Screen } from '../subset-target.ts';
import type { SurfaceIntegral } from './surface-integral.ts';
import { precisionsOf, Surface, type Cohort, type Workspace } from './surface.ts';

interface ScreenNode {
  /** The prior's mass over the density that the node was drawn from. */
  logWeight: number;
  internal: Float64Array;
  internalTau: number;
  /** Every external patient's statistics, and the running sum of the members'. */
  patients: Float64Array;
  sum: Float64Array;
}

/** A node that the joint posteriors give less than this share of its density is used for the external ones alone. */
const LEAST_JOINT_SHARE = 0.01;

/** Few patients have wide posteriors with several modes, which need more nodes; and their walks are short. */
function nodesFor(candidates: number): number {
  return Math.round(Math.max(24, Math.min(48, 3000 / candidates)));
}

/**
 * A subset's evidence by importance sampling, from a few dozen nodes where the engine would use a thousand. They are
 * drawn from the posteriors of some typical subsets, with and without the internal study. The members' statistics are
 * running sums, so a change costs the same however many patients there are.
 */
export class NodeScreen implements Screen {
  private readonly workspace: Workspace;
  private readonly nodes: ScreenNode[] = [];
  private readonly jointNodes: ScreenNode[] = [];

  constructor(workspace: Workspace, posteriors: readonly (Cohort & SurfaceIntegral)[], random: RandomStream) {
    const { lattice, studies } = workspace;
    const total = nodesFor(studies.external.length);
    const counts = allocateDraws(
      posteriors.map(() => 1 / posteriors.length),
      total,
      random,
    );
    const drawn = posteriors.flatMap(({ weights }, p) =>
      Array.from(weights.spread(counts[p], random.uniform(), random.uniform()), (key) => lattice.nodeWithKey(key)),
    );
    const densities = posteriors.map((posterior) => {
      const surface = new Surface(workspace, posterior);
      return drawn.map(({ i, j }) => exp(surface.at(i, j).logValue - posterior.logEvidence));
    });

    this.workspace = workspace;
    drawn.forEach((node, k) => {
      const densityOf = (withInternal: boolean): number =>
        densities.reduce((sum, row, p) => (posteriors[p].withInternal === withInternal ? sum + row[k] : sum), 0);
      const density = densityOf(true) + densityOf(false);
      const internal = lattice.internalStatistics(node);
      const sum = new Float64Array(internal.length);
      lattice.sumExternalStatistics(node, Int32Array.from(studies.external.keys()), sum);
      const logWeight = node.logPriorMass - log((total * density) / posteriors.length);
      this.nodes.push({ logWeight, internal, internalTau: NaN, patients: node.external, sum });
      if (densityOf(true) > LEAST_JOINT_SHARE * density) this.jointNodes.push(this.nodes[k]);
    });
  }

  reset(members: readonly number[]): void {
    for (const { sum } of this.nodes) sum.fill(0);
    for (const member of members) this.change(member, 1);
  }

  change(candidate: number, sign: number): void {
    for (const { sum, patients } of this.nodes) {
      const offset = candidate * sum.length;
      for (let k = 0; k < sum.length; k++) sum[k] += sign * patients[offset + k];
    }
  }

  logEvidence(): number {
    const [{ sum, internal }] = this.nodes;
    const visits = visitCountOf(sum);
    const joint = this.logMarginal(this.jointNodes, visits, visitCountOf(internal));
    return visits > 0 ? joint - this.logMarginal(this.nodes, visits, 0) : joint;
  }

  /** The importance-sampling estimate of log m: the sum over the nodes of weight × likelihood. */
  private logMarginal(nodes: readonly ScreenNode[], externalVisits: number, internalVisits: number): number {
    const { external, internal, integral } = precisionsOf(
      this.workspace,
      this.nodes[0].sum,
      externalVisits,
      internalVisits,
    );
    return logSumExp(
      nodes.map((node) => {
        external?.load(node.sum, NaN);
        internal?.load(node.internal, node.internalTau);
        const value = node.logWeight + integral.quick();
        if (internal) node.internalTau = internal.ownTau;
        return value;
      }),
    );
  }
}
