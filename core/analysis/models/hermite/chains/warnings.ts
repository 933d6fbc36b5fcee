import { maximum } from '../../../../math/log-sum.ts';
import { counted, fixed, listed } from '../../../../wording.ts';
import { MOST_ENUMERATED } from '../../../problem.ts';
import { ANALYSIS_NAMES, type AnalysisName } from '../../../result.ts';
import type { Findings } from '../../../warnings.ts';
import { hasConverged, HIGHEST_RHAT, leastEss, LOWEST_ESS } from './diagnose.ts';

/** A Monte Carlo error of an inclusion probability that begins to show in its first decimal. */
const NOTABLE_ERROR = 0.03;
/** Looser than for a single quantity, as it bounds the highest of up to a thousand. */
const HIGHEST_SUBSET_RHAT = 1.05;
const BORDERLINE = 0.6;
const MANY_BORDERLINE = 10;

/** Chains that chose differently differ in these analyses however long they run, which has a warning of its own. */
function isSplitByChoice(name: AnalysisName, { chains, inclusionError = [] }: Findings['fit']): boolean {
  if (name === 'averaged') return maximum(inclusionError) > NOTABLE_ERROR;
  return name === 'selected' && (chains?.distinctChoices ?? 1) > 1;
}

function unconvergedChains({ fit, result: { chains } }: Findings): string | undefined {
  if (!chains) return undefined;
  const failing = ANALYSIS_NAMES.filter(
    (name) => !isSplitByChoice(name, fit) && !chains.diagnostics[name].every(hasConverged),
  );
  if (failing.length === 0) return undefined;
  const diagnoses = failing.flatMap((name) => chains.diagnostics[name]);
  const ess = Math.min(...diagnoses.map(leastEss));
  const factor = Math.min(20, Math.max(4, Math.ceil((2 * LOWEST_ESS) / ess)));
  return (
    `The chains have not converged for ${listed(failing.map((name) => `"${name}"`))}: R-hat reaches ${fixed(maximum(diagnoses.map(({ rhat }) => rhat ?? 1)), 3)} (at most ${HIGHEST_RHAT} is wanted), ` +
    `and the effective sample size falls to ${Math.round(ess)} (at least ${LOWEST_ESS}). Do not quote those intervals yet. ` +
    `Raise "mcmc.iterations" to ${factor * chains.settings.iterations}, or set "engine" to "exact", which needs no convergence.`
  );
}

function disagreeingChains({ fit, result: { chains } }: Findings): string | undefined {
  if (!chains || !ANALYSIS_NAMES.some((name) => isSplitByChoice(name, fit))) return undefined;
  const { settings, distinctChoices, selectionSd } = chains;
  const choices =
    distinctChoices > 1
      ? `${counted(settings.chains, 'chain')} chose ${distinctChoices} different subsets, and differ over ${counted(selectionSd.filter((sd) => sd > 0).length, 'patient')}`
      : `an inclusion probability has a Monte Carlo error of ${fixed(maximum(fit.inclusionError ?? []), 2)}`;
  const cure =
    settings.estimator === 'harmonic'
      ? 'Set "mcmc.estimator" to "pajor"'
      : 'Raise "mcmc.evidenceDraws" and "mcmc.subsetDraws"';
  return (
    `The chains disagree about whom to borrow from: ${choices}. "selected" and "averaged" mix their answers, so R-hat may be high there, and more iterations will not lower it. ` +
    `${cure}, or set "engine" to "exact".`
  );
}

function harmonicMeanUsed({ result: { chains } }: Findings): string | undefined {
  if (chains?.settings.estimator !== 'harmonic') return undefined;
  return (
    'The inclusion probabilities rest on the harmonic mean, as in the paper. It flatters subsets that predict badly, and chains can agree on the same wrong answer. ' +
    'Cross-check against the exact engine before quoting the selection.'
  );
}

function singleChain({ result: { chains } }: Findings): string | undefined {
  if (chains?.settings.chains !== 1) return undefined;
  return 'One chain cannot show how far the selection would change in another, so its Monte Carlo errors are too small. Set "mcmc.chains" to 4 or more.';
}

function unsettledSubsets({ result: { subsetSampling, selection } }: Findings): string | undefined {
  if (!subsetSampling) return undefined;
  const { rhat, iterations, burnIn } = subsetSampling;
  const error = maximum(selection.inclusionError ?? []);
  if (rhat <= HIGHEST_SUBSET_RHAT && error <= NOTABLE_ERROR) return undefined;
  return (
    `The chains over the subsets have not settled: R-hat reaches ${fixed(rhat, 2)}, and an inclusion probability has a Monte Carlo error of ${fixed(error, 3)}. ` +
    `Raise "subsets.iterations" to ${Math.min(100_000, 4 * iterations)} and "subsets.burnIn" to ${Math.min(100_000, 4 * burnIn)}. If that does not help, the external patients may form rival groups: analyse those apart, with a "filter" step.`
  );
}

function borderlineSelection({ fit: { inclusion } }: Findings): string | undefined {
  const borderline = inclusion.filter((p) => p > 0.5 && p < BORDERLINE).length;
  if (inclusion.length <= MOST_ENUMERATED || borderline < MANY_BORDERLINE) return undefined;
  return (
    `${borderline} patients are selected with a probability below ${BORDERLINE}. Among so many, those just above 0.5 are the ones who share the trial's own noise, ` +
    'so the "selected" interval is too narrow. Quote "averaged".'
  );
}

export const CHAIN_CHECKS = {
  'chains-unconverged': unconvergedChains,
  'chains-disagree': disagreeingChains,
  'harmonic-mean': harmonicMeanUsed,
  'single-chain': singleChain,
  'subsets-unsettled': unsettledSubsets,
  'selection-borderline': borderlineSelection,
};
