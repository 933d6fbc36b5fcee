import { storedText } from '../messages/message.ts';
import type { Forecaster } from '../model/forecast/forecaster.ts';
import type { Arrays } from './computation.ts';
import { inflated, leastEss } from './convergence.ts';
import { savedForecaster } from './estimate-at.ts';
import type { Plan } from './plan.ts';
import { byAnalysis, type AnalysisName, type AnalysisResult, type ChainsResult, type RunResult } from './result.ts';
import type { SimulationResult } from './simulation/result.ts';
import { summariseReported } from './summarise-posterior.ts';
import { reportTimes } from './times.ts';

/** By how much the errors of independent draws understate those of these chains, going by their worst quantity. */
function chainInflation({ settings, drawsPerChain, diagnostics }: ChainsResult, name: AnalysisName): number {
  return Math.sqrt(Math.max(1, (settings.chains * drawsPerChain) / Math.min(...diagnostics[name].map(leastEss))));
}

/** A stored result with all that today's results have, whichever release saved it. The stored one is not changed. */
export function upToDate(stored: RunResult, plan: Plan, arrays: () => Arrays): RunResult {
  const fitted = { model: { ...stored.model, name: plan.model }, scales: stored.scales };
  const withReported = (name: AnalysisName): AnalysisResult => {
    const analysis = stored.analyses[name];
    if (analysis.reported) return analysis;
    const forecaster = (): Forecaster => savedForecaster({ result: fitted, arrays }, name);
    const { reported, reportedError } = summariseReported(forecaster, reportTimes(plan), analysis);
    // Chains were diagnosed at whole years only, and their draws are not independent.
    const inflation = stored.chains ? chainInflation(stored.chains, name) : 1;
    const errors = reportedError.map((error) => (Number.isInteger(error.year) ? error : inflated(error, inflation)));
    return { ...analysis, reported, reportedError: errors };
  };
  return {
    ...stored,
    ...fitted,
    analyses: byAnalysis(withReported),
    messages: stored.messages ?? stored.warnings.map(storedText),
  };
}

/** Early releases did not name the model that a design of the user's own was simulated from. It is the parent run's. */
export function withModelName({ design, ...stored }: SimulationResult, parentPlan: Plan): SimulationResult {
  return { ...stored, design: design && { ...design, model: { ...design.model, name: parentPlan.model } } };
}
