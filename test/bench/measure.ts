import { spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { LAUNCHER } from '../support/cli.ts';
import { OPTIONS } from './options.ts';

/** Peak resident memory of a process and each of its descendants, in kB. Linux only; elsewhere nothing is found. */
function notePeaks(pid, peaks) {
  try {
    peaks.set(pid, Number(/VmHWM:\s+(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1]));
    for (const child of readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8').split(' ').filter(Boolean))
      notePeaks(child, peaks);
  } catch {
    // The process has just ended.
  }
}

/** The user and system time of all the descendants of this process that have ended. Linux only. */
function childCpuSeconds() {
  if (process.platform !== 'linux') return NaN;
  const fields = readFileSync('/proc/self/stat', 'utf8').split(') ').at(-1).split(' ');
  return (Number(fields[13]) + Number(fields[14])) / 100;
}

function measureOnce(args, launcher) {
  const cpuBefore = childCpuSeconds();
  const started = performance.now();
  const child = spawn(process.execPath, [launcher, ...args]);
  const output = { stdout: '', stderr: '' };
  for (const stream of ['stdout', 'stderr']) child[stream].on('data', (chunk) => (output[stream] += chunk));
  const peaks = new Map();
  const watcher = setInterval(() => notePeaks(child.pid, peaks), 20);
  return new Promise((done, fail) =>
    child.on('close', (status) => {
      clearInterval(watcher);
      if (status !== 0) fail(new Error(output.stderr));
      done({
        seconds: (performance.now() - started) / 1000,
        cpuSeconds: childCpuSeconds() - cpuBefore,
        megabytes: [...peaks.values()].reduce((a, b) => a + b, 0) / 1024,
        stdout: output.stdout,
      });
    }),
  );
}

/**
 * The whole command, from launch to exit: the median of the repeats, with the peaks of all its processes added up.
 * `args` may be a function, which gives them afresh for each repeat.
 */
export async function measure(args, repeats = 1, launcher = LAUNCHER) {
  const count = OPTIONS.once ? 1 : repeats;
  const results = [];
  for (let k = 0; k < count; k++) results.push(await measureOnce(typeof args === 'function' ? args() : args, launcher));
  return results.sort((a, b) => a.seconds - b.seconds)[Math.floor(count / 2)];
}

export function report(name, { seconds, megabytes = 0 }, limits = {}) {
  const isMissed = seconds > (limits.seconds ?? Infinity) || megabytes > (limits.megabytes ?? Infinity);
  const target = [limits.seconds && `${limits.seconds.toFixed(1)} s`, limits.megabytes && `${limits.megabytes} MB`]
    .filter(Boolean)
    .join(', ');
  console.log(
    `${name.padEnd(52)}${seconds.toFixed(2).padStart(8)} s${(megabytes ? `${megabytes.toFixed(0)} MB` : '').padStart(10)}   ${target && `${isMissed ? 'MISSED' : 'within'} ${target}`}`,
  );
  if (isMissed) process.exitCode = 1;
}
