import { join, resolve } from 'node:path';
import { LAUNCHER } from '../support/cli.ts';
import { report } from './measure.ts';
import { OPTIONS } from './options.ts';

/** By the clock and by the processor, each on its own. */
export const summaryOf = (results, pick) =>
  Object.fromEntries(
    ['seconds', 'cpuSeconds'].map((key) => [key, pick(results.map((result) => result[key]).sort((a, b) => a - b))]),
  );
export const median = (sorted) => (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;

export function reportRatio(name, measured, base, most) {
  const ratio = measured.seconds / base.seconds;
  const detail = `${measured.seconds.toFixed(2)} s to ${base.seconds.toFixed(2)} s; ${(measured.cpuSeconds / base.cpuSeconds).toFixed(2)} by CPU time`;
  console.log(
    `${name.padEnd(52)}${ratio.toFixed(2).padStart(8)}   ${ratio > most ? 'MISSED' : 'within'} ${most.toFixed(2)} (${detail})`,
  );
  if (ratio > most) process.exitCode = 1;
}

/** Runs a command by this build and, in turn, by the one that `--against` names. */
export async function compare(name, command, repeats, most) {
  const launchers = [LAUNCHER, ...(OPTIONS.against ? [join(resolve(OPTIONS.against), 'build/launcher.cjs')] : [])];
  const results = launchers.map(() => []);
  for (let k = 0; k < (OPTIONS.once ? 1 : repeats); k++)
    for (const [build, launcher] of launchers.entries()) results[build].push(await command(launcher));
  const [now, before] = results.map((measured) => summaryOf(measured, median));
  if (before) reportRatio(`${name}, to the older build`, now, before, most);
  else report(name, now);
}
