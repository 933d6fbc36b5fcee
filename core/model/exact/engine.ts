import type { RandomStream } from '../../math/random.ts';
import { CoefficientPosterior } from '../coefficient-posterior.ts';
import type { Draws } from '../draws.ts';
import type { Model } from '../model.ts';
import type { Studies } from '../study.ts';
import { accuracyAt, type Accuracy } from './accuracy.ts';
import { Lattice } from './lattice.ts';
import type { Strides } from './modes.ts';
import { drawFromSurface } from './sampler.ts';
import { integrateSurface, type SurfaceIntegral } from './surface-integral.ts';
import { Surface, type Cohort, type Workspace } from './surface.ts';

/** How likely each slope constraint is to hold, judged by a fit that does not impose them. */
export interface SlopeSupport {
  risesAtStart: number;
  fallsAtTurn: number;
}

function isEmpty({ members, withInternal }: Cohort): boolean {
  return !withInternal && members.length === 0;
}

/** Marginal likelihoods and posterior draws by quadrature. Every answer depends on its arguments alone. */
export class ExactEngine {
  private readonly workspace: Workspace;
  private readonly startI: number;

  constructor(model: Model, studies: Studies, constrained = true) {
    const lattice = new Lattice(model, studies);
    this.workspace = { model, studies, lattice, posterior: new CoefficientPosterior(model, constrained) };
    this.startI = lattice.indexOfTurningPoint(Math.min(model.priors.turningPoint.mean, model.curve.plateauYears / 2));
  }

  static slopeSupport(model: Model, studies: Studies, cohort: Cohort): SlopeSupport {
    const engine = new ExactEngine(model, studies, false);
    const [surface, { nodes, logWeights, logEvidence }] = engine.integrate(cohort, accuracyAt(0));
    const support = { risesAtStart: 0, fallsAtTurn: 0 };
    nodes.forEach((node, index) => {
      surface.moveTo(node).conditionAtMode();
      const [rises, falls] = engine.workspace.posterior.slopeProbabilities();
      support.risesAtStart += Math.exp(logWeights[index] - logEvidence) * rises;
      support.fallsAtTurn += Math.exp(logWeights[index] - logEvidence) * falls;
    });
    return support;
  }

  /** log m(cohort), with all constants. */
  logEvidence(cohort: Cohort, accuracy: Accuracy): number {
    return isEmpty(cohort) ? 0 : this.integrate(cohort, accuracy)[1].logEvidence;
  }

  /** How far the log evidence moves at the next level of accuracy, on a grid at least twice as fine. */
  logEvidenceError(cohort: Cohort, level: number): number {
    if (isEmpty(cohort)) return 0;
    const [, working] = this.integrate(cohort, accuracyAt(level));
    const [, finer] = this.integrate(cohort, accuracyAt(level + 1), working.strides);
    return finer.logEvidence - working.logEvidence;
  }

  /** `onFineGrid` halves the grid once more, which resolves the quantiles of α and log ρ better. */
  draw(members: readonly number[], count: number, level: number, onFineGrid: boolean, random: RandomStream): Draws {
    const cohort = { members, withInternal: true };
    let [surface, integral] = this.integrate(cohort, accuracyAt(level));
    if (onFineGrid) [surface, integral] = this.integrate(cohort, accuracyAt(level), integral.strides);
    const draws = drawFromSurface(this.workspace, surface, integral, count, random);
    draws.borrowed.fill(members.length);
    return draws;
  }

  private integrate(cohort: Cohort, accuracy: Accuracy, finerThan?: Strides): [Surface, SurfaceIntegral] {
    const surface = new Surface(this.workspace, cohort);
    return [surface, integrateSurface(surface, this.startI, accuracy, finerThan)];
  }
}
