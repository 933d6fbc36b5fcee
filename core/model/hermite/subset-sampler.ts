import type { RandomStream } from '../../math/random.ts';

/** A cheap approximation to the log evidence of a subset that changes one candidate at a time. */
export interface Screen {
  reset(members: readonly number[]): void;
  /** `sign` is 1 to add the candidate and −1 to remove it. */
  change(candidate: number, sign: number): void;
  logEvidence(): number;
}

/** What the sampler needs of a model: how well a subset predicts the internal data. */
export interface SubsetTarget {
  candidates: number;
  inclusionPrior: number;
  logEvidence(members: readonly number[]): number;
  /** A screen that is at its best for subsets like these. A poor one slows the sampler, and cannot bias it. */
  screenAround(subsets: readonly (readonly number[])[], random: RandomStream): Screen;
}

export interface SubsetChain {
  /** One row an iteration, with 1 for each candidate who is in. */
  states: Uint8Array;
  logEvidence: Float64Array;
  /** The share of iterations that moved to another subset. */
  moved: number;
}

const PAIRS = 0.4;
const TARGET_ACCEPTANCE = 0.5;
/** Walks average at most this many steps a candidate, after which the start is forgotten anyway. */
const LONGEST_WALK = 1.5;
/** Plain moves number at most this many a candidate. As they near that, walks become rare, down to this share. */
const MOST_PLAIN = 8;
const FEWEST_WALKS = 0.1;
/** During the burn-in the screen is made afresh this often, from this many of the latest subsets. */
const REFITS = 10;
const REFIT_SUBSETS = 8;
const RETUNED_AT = [50, 100, 200, 400, 800];
const MOST_REMEMBERED = 50_000;

function membersIn(state: Uint8Array): number[] {
  const members: number[] = [];
  for (let candidate = 0; candidate < state.length; candidate++) if (state[candidate]) members.push(candidate);
  return members;
}

/** The subset at each iteration. */
export function subsetsOf({ states, logEvidence: { length } }: SubsetChain): number[][] {
  const candidates = states.length / length;
  return Array.from({ length }, (_, i) => membersIn(states.subarray(i * candidates, (i + 1) * candidates)));
}

/**
 * The candidates to flip: one, or two, which is a swap if one is in and one out. Two on the same side may cross a
 * valley that neither could alone. Every proposal is as likely as its reverse.
 */
function propose(candidates: number, random: RandomStream): number[] {
  const first = random.integer(candidates);
  const second = random.uniform() < PAIRS ? random.integer(candidates) : first;
  return first === second ? [first] : [first, second];
}

/** Metropolis steps under the screen. Changes `state`, and returns how much the screen's evidence rose. */
function walk(state: Uint8Array, steps: number, screen: Screen, logOdds: number, random: RandomStream): number {
  const flip = (candidate: number): void => {
    state[candidate] ^= 1;
    screen.change(candidate, state[candidate] ? 1 : -1);
  };
  screen.reset(membersIn(state));
  const start = screen.logEvidence();
  let current = start;
  for (let step = 0; step < steps; step++) {
    const changed = propose(state.length, random);
    changed.forEach(flip);
    const proposed = screen.logEvidence();
    const priorGain = changed.reduce((sum, candidate) => sum + (state[candidate] ? logOdds : -logOdds), 0);
    if (random.uniform() < Math.exp(proposed - current + priorGain)) current = proposed;
    else changed.forEach(flip);
  }
  return current - start;
}

/** A subset and its true evidence, with the two moves that keep its posterior. */
class Walker {
  state: Uint8Array;
  evidence = NaN;
  /** How many true evidences have been computed; a subset met before costs nothing. */
  computed = 0;
  /** Far from the mode the screen's error dwarfs all else, so the start of a burn-in takes any improvement. */
  isClimbing = true;
  private readonly target: SubsetTarget;
  private readonly random: RandomStream;
  private readonly logOdds: number;
  private readonly known = new Map<string, number>();

  constructor(target: SubsetTarget, startShare: number, random: RandomStream) {
    this.target = target;
    this.random = random;
    this.logOdds = Math.log(target.inclusionPrior / (1 - target.inclusionPrior));
    this.state = new Uint8Array(target.candidates).map(() => Number(random.uniform() < startShare));
    this.evidence = this.evidenceOf(membersIn(this.state));
  }

  /** A walk under the screen makes the proposal, and the true evidence accepts it by what the screen got wrong. */
  screenedMove(screen: Screen, steps: number): boolean {
    const proposal = this.state.slice();
    return this.consider(proposal, walk(proposal, steps, screen, this.logOdds, this.random));
  }

  /** Reaches the subsets that the screen wrongly rules out, and leaves those where it would stick. */
  plainMove(): void {
    const proposal = this.state.slice();
    for (const candidate of propose(proposal.length, this.random)) proposal[candidate] ^= 1;
    this.consider(proposal);
  }

  private consider(proposal: Uint8Array, screenGain?: number): boolean {
    const members = membersIn(proposal);
    const proposed = this.evidenceOf(members);
    const gain = proposed - this.evidence + this.logOdds * (members.length - membersIn(this.state).length);
    const logRatio = screenGain === undefined ? gain : proposed - this.evidence - screenGain;
    const isAccepted = (this.isClimbing && gain > 0) || this.random.uniform() < Math.exp(logRatio);
    if (isAccepted) [this.state, this.evidence] = [proposal, proposed];
    return isAccepted;
  }

  private evidenceOf(members: number[]): number {
    const key = String.fromCharCode(...members);
    let evidence = this.known.get(key);
    if (evidence !== undefined) return evidence;
    evidence = this.target.logEvidence(members);
    if (!(evidence < Infinity)) throw new RangeError(`The log evidence of subset ${String(members)} is ${evidence}.`);
    if (this.computed++ < MOST_REMEMBERED) this.known.set(key, evidence);
    return evidence;
  }
}

/**
 * A Markov chain over subsets, by surrogate transitions, so that one true evidence can move many patients at once.
 * An iteration is one screened walk and some plain moves; where those mostly meet known subsets, they take over.
 * The burn-in tunes the screen and the walks' length, and then fixes them. The number of plain moves is set again at a few
 * fixed iterations, as more subsets become known. A candidate starts in with chance `startShare`.
 */
export function sampleSubsets(
  target: SubsetTarget,
  { burnIn, iterations, startShare }: { burnIn: number; iterations: number; startShare: number },
  random: RandomStream,
  report: (fraction: number) => void = () => undefined,
): SubsetChain {
  const { candidates } = target;
  const walker = new Walker(target, startShare, random);
  const plainBudget = Math.min(1, 20 / candidates);
  let screen = target.screenAround([membersIn(walker.state)], random);
  let meanSteps = candidates;
  let plainMoves = plainBudget;
  const iterate = (done: number): { isAccepted?: boolean; computed: number } => {
    if (done % 50 === 0) report(done / (burnIn + iterations));
    const isWalking = random.uniform() < Math.max(FEWEST_WALKS, 1 - plainMoves / (MOST_PLAIN * candidates));
    const isAccepted = isWalking ? walker.screenedMove(screen, 1 + random.integer(2 * meanSteps)) : undefined;
    const before = walker.computed;
    for (let left = plainMoves - random.uniform(); left > 0; left--) walker.plainMove();
    return { isAccepted, computed: walker.computed - before };
  };

  const scalePlainMoves = (factor: number): void => {
    plainMoves = Math.max(plainBudget, Math.min(MOST_PLAIN * candidates, plainMoves * factor));
  };

  const visited: number[][] = [];
  for (let i = 1; i <= burnIn; i++) {
    walker.isClimbing = i < burnIn / 3;
    const { isAccepted, computed } = iterate(i - 1);
    const lengthened = meanSteps * Math.exp(0.1 * (Number(isAccepted ?? TARGET_ACCEPTANCE) - TARGET_ACCEPTANCE));
    meanSteps = Math.max(2, Math.min(LONGEST_WALK * candidates, lengthened));
    scalePlainMoves(Math.exp(0.05 * (plainBudget - computed)));
    visited.push(membersIn(walker.state));
    if (i % Math.ceil(burnIn / (REFITS + 2)) > 0 || i > 0.85 * burnIn) continue;
    const latest = Array.from(
      { length: REFIT_SUBSETS },
      (_, k) => visited[i - 1 - Math.floor((k * i) / (2 * REFIT_SUBSETS))],
    );
    screen = target.screenAround(walker.isClimbing ? latest.slice(0, 1) : latest, random);
  }

  walker.isClimbing = false;
  const chain = {
    states: new Uint8Array(iterations * candidates),
    logEvidence: new Float64Array(iterations),
    moved: 0,
  };
  for (let i = 0, since = 0, computed = 0; i < iterations; i++) {
    if (RETUNED_AT.includes(i)) {
      scalePlainMoves(Math.min(4, (plainBudget * (i - since)) / computed));
      [since, computed] = [i, 0];
    }
    const before = walker.state;
    computed += iterate(burnIn + i).computed;
    chain.states.set(walker.state, i * candidates);
    chain.logEvidence[i] = walker.evidence;
    chain.moved += Number(before.some((value, candidate) => value !== walker.state[candidate])) / iterations;
  }
  return chain;
}
