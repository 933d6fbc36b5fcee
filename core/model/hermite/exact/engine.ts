import type { RandomStream } from '../../../math/random.ts';
import type { Draws } from '../../draws.ts';
import { followUp, type Studies } from '../../study.ts';
import { CoefficientPosterior } from '../coefficient-posterior.ts';
import type { Model } from '../model.ts';
import type { Screen } from '../subset-target.ts';
import { accuracyAt, type Accuracy } from './accuracy.ts';
import { SPAN, type Strides } from './lattice-axes.ts';
import { Lattice } from './lattice.ts';
import { drawAtNodes } from './sampler.ts';
import { NodeScreen } from './screen.ts';
import { integrateSurface, type SurfaceIntegral } from './surface-integral.ts';
import { Surface, type Cohort, type Workspace } from './surface.ts';

/** How likely each slope constraint is to hold, judged by a fit that does not impose them. */
export interface SlopeSupport {
  risesAtStart: number;
  fallsAtTurn: number;
}

/** Enough to place a probability within about 0.002. */
const SUPPORT_NODES = 256;
/** So many that even the 2.5% tails of α have a careful node of their own. */
const FINE_CAREFUL_NODES = 64;
/** `lateTurns` asks for no finer stride than this. */
const FINEST_LATE_STRIDE = 20;

/**
 * Marginal likelihoods and posterior draws by quadrature, as docs/exact-engine.md derives them. Every answer depends
 * on its arguments alone.
 */
export class ExactEngine {
  private readonly workspace: Workspace;
  /** The index of the α at which the scan for modes starts. */
  private readonly startI: number;

  constructor(model: Model, studies: Studies, constrained = true) {
    const { externalWeight = 1 } = model;
    if (!(externalWeight >= 0 && externalWeight <= 1))
      throw new RangeError(`The external weight is ${externalWeight}, and not from 0 to 1.`);
    const lattice = new Lattice(model, studies);
    this.workspace = { model, studies, lattice, posterior: new CoefficientPosterior(model, constrained) };
    this.startI = lattice.axes.indexOfTurningPoint(
      Math.min(model.priors.turningPoint.mean, model.curve.plateauYears / 2),
    );
  }

  static slopeSupport(model: Model, studies: Studies, cohort: Cohort): SlopeSupport {
    const engine = new ExactEngine(model, studies, false);
    const { surface, weights } = engine.integrate(cohort, accuracyAt(0));
    const support = { risesAtStart: 0, fallsAtTurn: 0 };
    for (const key of weights.spread(SUPPORT_NODES)) {
      surface.moveTo(surface.lattice.nodeWithKey(key)).conditionAtMode();
      const { risesAtStart, fallsAtTurn } = engine.workspace.posterior.slopeProbabilities();
      support.risesAtStart += risesAtStart / SUPPORT_NODES;
      support.fallsAtTurn += fallsAtTurn / SUPPORT_NODES;
    }
    return support;
  }

  /** log m(cohort), with all constants. */
  logEvidence(cohort: Cohort, accuracy: Accuracy): number {
    return this.isEmpty(cohort) ? 0 : this.integrate(cohort, accuracy).logEvidence;
  }

  /** How far the log evidence moves at the next level of accuracy, on a grid at least twice as fine. */
  logEvidenceError(cohort: Cohort, level: number): number {
    if (this.isEmpty(cohort)) return 0;
    const working = this.integrate(cohort, accuracyAt(level));
    const finer = this.refine(working, accuracyAt(level + 1), working.strides);
    return finer.logEvidence - working.logEvidence;
  }

  /** `onFineGrid` halves the grid once more, which resolves the quantiles of α and log ρ better. */
  draw(members: readonly number[], count: number, level: number, onFineGrid: boolean, random: RandomStream): Draws {
    const cohort = { members, withInternal: true };
    const accuracy = onFineGrid ? { ...accuracyAt(level), carefulNodes: FINE_CAREFUL_NODES } : accuracyAt(level);
    let integral = this.integrate(cohort, accuracyAt(level));
    if (onFineGrid) integral = this.refine(integral, accuracy, integral.strides);
    const late = this.lateTurns(members, integral);
    if (count > late.mostDraws)
      integral = this.refine(integral, accuracy, { i: late.stride, j: 2 * integral.strides.j });
    return this.drawAt(members, integral.weights.spread(count, random.uniform(), random.uniform()), random);
  }

  /**
   * log m(internal, members), and the keys of `count` nodes drawn from that posterior, from which `drawAt` can later
   * draw without integrating again. There are fewer nodes if so many draws would need a finer grid.
   */
  logEvidenceAndNodes(
    members: readonly number[],
    level: number,
    count: number,
    random: RandomStream,
  ): { logEvidence: number; nodes: number[] } {
    const integral = this.integrate({ members, withInternal: true }, accuracyAt(level));
    const served = Math.min(count, this.lateTurns(members, integral).mostDraws);
    const nodes = [...integral.weights.spread(served, random.uniform(), random.uniform())];
    return { logEvidence: integral.logEvidence, nodes };
  }

  /** One draw at each node. The keys are sorted. */
  drawAt(members: readonly number[], keys: Int32Array, random: RandomStream): Draws {
    const draws = drawAtNodes(this.workspace, this.surfaceOf({ members, withInternal: true }), keys, random);
    draws.borrowed.fill(this.membersWithWeight(members).length);
    return draws;
  }

  /** A cheap stand-in for log m(internal | subset), which is at its best for subsets like these. */
  screenAround(subsets: readonly (readonly number[])[], random: RandomStream): Screen {
    const posteriors = subsets
      .flatMap((members) => [true, false].map((withInternal) => ({ members, withInternal })))
      .filter((cohort) => !this.isEmpty(cohort))
      .map((cohort) => ({ ...cohort, ...this.integrate(cohort, accuracyAt(0)) }));
    return new NodeScreen(this.workspace, posteriors, random);
  }

  /**
   * When α falls after the last visit, nothing holds the plateau but its prior. Such draws are rare and far out, so
   * they set the standard deviation, and the grid must resolve that stretch however little mass it has. Gives the
   * stride that does, and the most draws that the present grid can serve.
   */
  private lateTurns(
    members: readonly number[],
    { strides, weights }: SurfaceIntegral,
  ): { stride: number; mostDraws: number } {
    const { studies, lattice } = this.workspace;
    const lastVisit = followUp([
      ...studies.internal,
      ...this.membersWithWeight(members).map((member) => studies.external[member]),
    ]);
    const from = lattice.axes.indexOfTurningPoint(lastVisit);
    const stride = Math.max(FINEST_LATE_STRIDE, Math.ceil((SPAN - from) / 3)) | 0;
    return { stride, mostDraws: stride < strides.i ? Math.floor(0.1 / weights.shareBeyond(from)) : Infinity };
  }

  /** Patients whose likelihood is raised to the power 0 are as good as absent. */
  private membersWithWeight(members: readonly number[]): readonly number[] {
    return this.workspace.model.externalWeight === 0 ? [] : members;
  }

  private isEmpty({ members, withInternal }: Cohort): boolean {
    return !withInternal && this.membersWithWeight(members).length === 0;
  }

  private surfaceOf({ members, withInternal }: Cohort): Surface {
    return new Surface(this.workspace, { members: this.membersWithWeight(members), withInternal });
  }

  private integrate(cohort: Cohort, accuracy: Accuracy): SurfaceIntegral {
    return integrateSurface(this.surfaceOf(cohort), this.startI, accuracy);
  }

  /** Integrates the newest surface again, and reuses the values that it has. */
  private refine({ surface }: SurfaceIntegral, accuracy: Accuracy, finerThan: Strides): SurfaceIntegral {
    return integrateSurface(surface, this.startI, accuracy, finerThan);
  }
}
