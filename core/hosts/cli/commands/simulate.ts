import { renameSync, rmSync, writeFileSync } from 'node:fs';
import type { AnalysisWork } from '../../../analysis/fit.ts';
import { planSchema, type Plan } from '../../../analysis/plan.ts';
import { resolveSimulationRequest, type SimulationRequest } from '../../../analysis/simulation/request.ts';
import type { SimulationResult } from '../../../analysis/simulation/result.ts';
import { runStudy } from '../../../analysis/simulation/run-study.ts';
import { runShard } from '../../../analysis/simulation/shards.ts';
import { executeRun } from '../../../api/execute.ts';
import { estimateSimulationSeconds, simulationOrder, studyFor, type SimulationOrder } from '../../../api/simulate.ts';
import { errorAt, messageOf, quoted } from '../../../errors.ts';
import { defaultWorkerCount } from '../../../jobs/child-process.ts';
import { inCurrentFormat, openProject, openUnchanged, using } from '../../../store/open.ts';
import type { Project } from '../../../store/project.ts';
import { readPlan } from '../inputs.ts';
import { oneOf, parseOptions, SWITCH, TEXT, usageError, wholeNumber } from '../options.ts';
import { printSimulation } from '../simulation-output.ts';
import { print, printable, printJson } from '../terminal.ts';
import { withWork } from '../with-work.ts';

/** The request's keys that take numbers. Each has a flag of the same name, such as --rho-weeks for `rhoWeeks`. */
const NUMBERS = [
  'dgp',
  'rhoWeeks',
  'k1',
  'reps',
  'internalSize',
  'externalSize',
  'internalMean',
  'externalMean',
  'relevant',
  'irrelevant',
  'patientVariance',
  'drifts',
  'year',
];

const flagOf = (key: string): string => key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);

const OPTIONS = {
  check: TEXT,
  own: SWITCH,
  onsets: TEXT,
  run: TEXT,
  plan: TEXT,
  model: TEXT,
  engine: TEXT,
  seed: TEXT,
  project: TEXT,
  reason: TEXT,
  shard: TEXT,
  out: TEXT,
  estimate: SWITCH,
  workers: TEXT,
  json: SWITCH,
};

type Flags = ReturnType<typeof parseOptions<typeof OPTIONS>>['values'];

/** Node's parser would take the value in `--drifts -2,2` for another flag. */
function withNegativesJoined(args: readonly string[]): string[] {
  const isNegative = (k: number): boolean => /^-[\d.]/.test(args[k] ?? '') && /^--[^=]+$/.test(args[k - 1] ?? '');
  return args.flatMap((arg, k) => (isNegative(k) ? [] : [isNegative(k + 1) ? `${arg}=${args[k + 1]}` : arg]));
}

function requestOf(flags: Flags): SimulationRequest {
  const texts = flags as Record<string, string | undefined>;
  if ([texts.dgp, flags.check, flags.own].filter((flag) => flag !== undefined).length !== 1)
    throw usageError('Give one of --dgp N, --check NAME and --own.');
  if (flags.run !== undefined && !flags.own) throw usageError('--run goes with --own.');
  const study = flags.own
    ? 'own'
    : flags.check === undefined
      ? 'paper'
      : oneOf(flags.check, 'check', ['bernoulli', 'normal', 'mixed']);
  const request: Record<string, unknown> = {
    study,
    ...(flags.onsets !== undefined && { onsets: flags.onsets.split(',') }),
  };
  for (const key of NUMBERS) {
    const text = texts[flagOf(key)];
    if (text === undefined) continue;
    const isList = study === 'own' && (key === 'drifts' || key === 'relevant');
    const values = (isList ? text.split(',') : [text]).map((part) => (part.trim() === '' ? NaN : Number(part)));
    if (!values.every(Number.isFinite))
      throw usageError(
        `--${flagOf(key)} must be ${isList ? 'numbers with commas between them' : 'a number'}, not ${quoted(text)}.`,
      );
    request[key] = isList ? values : values[0];
  }
  return resolveSimulationRequest(request, (key) => `--${flagOf(key)}`);
}

/** A plan file sets how the trials are analysed; how a parent's files are read stays as it was. */
function planChanges(flags: Flags): Partial<Plan> {
  const { model, engine } = planSchema.shape;
  const { data, prepare, ...fromFile }: Partial<Plan> = flags.plan === undefined ? {} : readPlan(flags);
  return {
    ...fromFile,
    ...(flags.model !== undefined && { model: oneOf(flags.model, 'model', model.unwrap().options) }),
    ...(flags.engine !== undefined && { engine: oneOf(flags.engine, 'engine', engine.unwrap().options) }),
    ...(flags.seed !== undefined && { seed: wholeNumber(flags.seed, 'seed', Number.MIN_SAFE_INTEGER) }),
  };
}

function shardOf(text: string): [shard: number, of: number] {
  const [, shard, of] = (/^(\d+)\/(\d+)$/.exec(text) ?? []).map(Number);
  if (shard >= 1 && shard <= of) return [shard, of];
  throw usageError(`--shard must be like 3/10, with the first number from 1 to the second, not ${quoted(text)}.`);
}

async function writeShard(
  project: Project | undefined,
  order: SimulationOrder,
  [shard, of]: [number, number],
  out: string | undefined,
  work: AnalysisWork,
): Promise<void> {
  const compute = (): ReturnType<typeof runShard> =>
    runShard(studyFor(project, order), shard, of, order.parentId, work);
  if (out === undefined) return printJson(await compute());
  const draft = `${out}.part`;
  const onDisk = (action: () => void): void => {
    try {
      action();
    } catch (error) {
      throw errorAt(
        { file: out },
        `this could not be written (${messageOf(error)}). Choose a file in a folder that exists and can be written to.`,
      );
    }
  };
  // Tried first, so that hours of work are not lost to a misspelt folder.
  onDisk(() => (writeFileSync(draft, ''), rmSync(draft)));
  const text = JSON.stringify(await compute());
  onDisk(() => (writeFileSync(draft, text), renameSync(draft, out)));
  process.stderr.write(`Wrote shard ${shard} of ${of} to ${printable(out)}\n`);
}

export async function main(args: string[]): Promise<number> {
  const numberOptions = Object.fromEntries(NUMBERS.map((key) => [flagOf(key), TEXT]));
  const flags = parseOptions(withNegativesJoined(args), { ...numberOptions, ...OPTIONS }).values as Flags;
  const request = requestOf(flags);
  const shard = flags.shard === undefined ? undefined : shardOf(flags.shard);
  const settings = { changes: planChanges(flags), parentId: wholeNumber(flags.run, 'run', 1), reason: flags.reason };
  if (flags.out !== undefined && !shard)
    throw usageError('--out goes with --shard. To keep a whole study, give --project.');
  if (shard && flags.project !== undefined && !flags.own)
    throw usageError('A shard is not saved in a project. Give --project to "base-hta merge".');
  if (shard && flags.estimate) throw usageError('--estimate times the whole study. Leave out --shard.');

  const simulate = async (project: Project | undefined, work: AnalysisWork): Promise<() => void> => {
    const order = simulationOrder(project, request, settings);
    if (shard) return writeShard(project, order, shard, flags.out, work).then(() => () => undefined);
    if (flags.estimate) {
      const seconds = Math.ceil(
        await estimateSimulationSeconds(project, order, work, Number(flags.workers ?? defaultWorkerCount())),
      );
      return () => (flags.json ? printJson({ seconds }) : print(`About ${seconds.toLocaleString('en')} s`));
    }
    const done = await (project
      ? executeRun<SimulationResult>(project, order, work)
      : runStudy(studyFor(project, order), work));
    return () => printSimulation(done, flags);
  };
  const onlyReads = shard !== undefined || flags.estimate === true;
  const show = await withWork(flags.workers, (work) => {
    const path = onlyReads && !flags.own ? undefined : flags.project;
    if (path === undefined) return simulate(undefined, work);
    const project = onlyReads ? inCurrentFormat(openUnchanged(path)) : openProject(path, { create: !flags.own });
    return using(project, (opened) => simulate(opened, work));
  });
  show();
  return 0;
}
