import { crossProductsOf, type CrossProducts } from './cross-products.ts';
import type { Design } from './design.ts';
import { fitShared, type Coefficients, type SharedFit } from './evidence.ts';
import { DEPARTURE_PRIORS, departureRatePrior, sharedPriors, type NormalPrior, type RatePrior } from './priors.ts';
import { logScatterPrior, type LogScatter } from './scatter-prior.ts';

/** One scatter and one shared prior. */
export interface Cell extends SharedFit {
  /** Which of the grid's scatters. */
  node: number;
  /** Its log posterior weight with nobody departing, up to a constant. */
  logWeight: number;
}

/** Everything discrete that the posterior sums over, apart from who departs. */
export interface Grid {
  patients: number;
  /** One for each scatter. */
  nodes: CrossProducts[];
  /** Node by node, with the same priors in the same order for each. */
  cells: Cell[];
  departurePriors: NormalPrior[];
  ratePrior: RatePrior;
}

/** Takes each draw of the coefficients, with its cell and who departs in it. The arrays are reused. */
export type DrawSink = (coefficients: Coefficients, cell: Cell, departs: Uint8Array, departing: number) => void;

const NO_DEPARTURE: NormalPrior[] = [{ probability: 1, sds: [] }];

/** Unless `allowsDepartures`, neither a patient nor the study can depart. */
export function gridOf(
  design: Design,
  scatters: readonly LogScatter[],
  allowsDepartures: boolean,
  logVolumes: readonly number[] = [],
): Grid {
  const priors = sharedPriors(design.basis, allowsDepartures ? design.spec.studyDiffers : 0);
  const nodes = scatters.map((logScatter) => crossProductsOf(design, logScatter));
  const cells = nodes.flatMap((products, node) =>
    priors.map((prior) => {
      const fit = fitShared(products, prior);
      return { ...fit, node, logWeight: fit.logEvidence + logScatterPrior(scatters[node]) + (logVolumes[node] ?? 0) };
    }),
  );
  return {
    patients: design.external.patients,
    nodes,
    cells,
    departurePriors: allowsDepartures ? DEPARTURE_PRIORS : NO_DEPARTURE,
    ratePrior: departureRatePrior(design.spec),
  };
}
