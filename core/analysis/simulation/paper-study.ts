import type { RandomStream } from '../../math/random.ts';
import { mean, sumOf } from '../../math/summary.ts';
import type { Draws } from '../../model/draws.ts';
import { valuesBetween, type Studies } from '../../model/study.ts';
import { syntheticControl } from '../../model/synthetic-control.ts';
import type { Plan } from '../plan.ts';
import { byAnalysis } from '../result.ts';
import { fitTrial, type TrialFit } from './fit-trial.ts';
import { covers, measuresOf, type Measures } from './measures.ts';
import {
  hasMatchedVisits,
  meanOf,
  PAPER_EXTERNAL,
  PAPER_PLATEAU_YEARS,
  paperTrial,
  TRUE_PROCESS,
} from './paper-trials.ts';
import type { RequestFor } from './request.ts';

type Scores = Record<string, number>;

const truthAt = meanOf(TRUE_PROCESS);
const relativeError = (estimate: number, truth: number): number => Math.abs(estimate / truth - 1);

function predictionErrors(predict: (year: number) => number): Scores {
  return { errorYear3: relativeError(predict(3), truthAt(3)), errorYear5: relativeError(predict(5), truthAt(5)) };
}

const EARLY_PARAMETERS = ['mu0', 'm0', 'mu1', 'm1'] as const;

/** The paper's ℓS, for a model that estimates the parameters which generated the trial. */
function earlyError(parameters: Draws): Scores {
  if (!EARLY_PARAMETERS.every((name) => name in parameters)) return {};
  return {
    earlyError: sumOf(EARLY_PARAMETERS.map((name) => relativeError(mean(parameters[name]), TRUE_PROCESS[name]))),
  };
}

/** The paper's ℓS, ℓP, len3, ℓ3 and ℓ5. The plateau is read off the curve, which every model has. */
function scoresOf({ posterior, trendAt }: TrialFit['analyses']['none']): Scores {
  const { lower, upper } = trendAt(3);
  return {
    ...earlyError(posterior.parameters()),
    plateauError: relativeError(trendAt(PAPER_PLATEAU_YEARS).mean, TRUE_PROCESS.mu2),
    lengthYear3: upper - lower,
    ...predictionErrors((year) => trendAt(year).mean),
  };
}

/** Adds the paper's p_s to each score: whether it is smaller than that of `selected`. */
function beside(selected: Scores, scores: Scores): Scores {
  const smaller = Object.entries(scores).map(([name, score]) => [`${name}Smaller`, Number(score < selected[name])]);
  return { ...scores, ...(Object.fromEntries(smaller) as Scores) };
}

/** The paper's w[1], w[2] and w≥. */
function weightScores(weights: readonly number[], k1: number): Scores {
  const correctWeight = sumOf(weights.slice(0, k1));
  const incorrectWeight = sumOf(weights.slice(k1));
  return { correctWeight, incorrectWeight, weightPreference: Number(correctWeight >= incorrectWeight - 1e-12) };
}

function syntheticControlScores({ internal, external }: Studies, k1: number, selected: Scores): Scores {
  // The squared error over patients differs from that against their mean only by a constant.
  const target = [...internal[0].times].map((time) => mean(valuesBetween(internal, time, time)));
  const weights = syntheticControl(
    target,
    external.map(({ values }) => values),
    Math.max(1, k1),
    k1 + 4,
  );
  const predict = (year: number): number =>
    sumOf(valuesBetween(external, year, year).map((value, k) => weights[k] * value));
  return { ...beside(selected, predictionErrors(predict)), ...weightScores(weights, k1) };
}

export async function replicatePaper(
  request: RequestFor<'paper'>,
  plan: Plan,
  random: RandomStream,
): Promise<Measures> {
  const { dgp, k1 } = request;
  const trial = paperTrial(request, random);
  const { analyses, isSelected } = await fitTrial(trial, plan, random);
  const selected = scoresOf(analyses.selected);
  const chosen = isSelected.map(Number);
  const correct = k1 > 0 ? mean(chosen.slice(0, k1)) : undefined;
  const incorrect = k1 < PAPER_EXTERNAL ? mean(chosen.slice(k1)) : undefined;
  return measuresOf({
    ...byAnalysis((name) => ({
      ...(name === 'selected' ? selected : beside(selected, scoresOf(analyses[name]))),
      coverageYear3: covers(analyses[name].trendAt(3), truthAt(3)),
    })),
    selection: {
      correct,
      incorrect,
      preference: correct === undefined || incorrect === undefined ? undefined : correct >= incorrect,
      ...weightScores(
        chosen.map((value) => value / (sumOf(chosen) || 1)),
        k1,
      ),
    },
    sscm: hasMatchedVisits(dgp) ? syntheticControlScores(trial, k1, selected) : {},
  });
}
