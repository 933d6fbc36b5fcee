import { spawn, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';

export const ROOT = resolve(import.meta.dirname, '../..');
export const LAUNCHER = join(ROOT, 'build/launcher.cjs');
/** The example that the app opens, and its plan. */
export const APP_EXAMPLE = join(ROOT, 'examples/synthetic-factor-activity.csv');
export const APP_EXAMPLE_PLAN = join(ROOT, 'examples/synthetic-factor-activity.plan.json');
export const EXAMPLE = join(ROOT, 'examples/synthetic-haemophilia.csv');

export function cli(args, options = {}) {
  return spawnSync(process.execPath, [LAUNCHER, ...args], { encoding: 'utf8', maxBuffer: 1 << 28, ...options });
}

export function cliJson(args, options = {}) {
  const { status, stdout, stderr } = cli([...args, '--json'], options);
  if (status !== 0) throw new Error(`Exit status ${status}: ${stderr}${stdout}`);
  return JSON.parse(stdout);
}

export function startCli(args, options = {}) {
  const child = spawn(process.execPath, [LAUNCHER, ...args], options);
  const output = { stdout: '', stderr: '' };
  const exited = new Promise((done) => child.on('close', (status) => done({ status, ...output })));
  for (const stream of ['stdout', 'stderr']) child[stream].on('data', (chunk) => (output[stream] += chunk));
  const waitFor = (stream, pattern) =>
    new Promise((done, fail) => {
      const look = () => pattern.test(output[stream]) && done(pattern.exec(output[stream]));
      child[stream].on('data', look);
      look();
      exited.then(() => fail(new Error(`Ended before ${pattern}: ${output.stderr}`)));
    });
  return { child, exited, waitFor, output };
}

export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'base-hta-test-'));
  return {
    folder,
    path: (name) => join(folder, name),
    write(name, content) {
      writeFileSync(
        join(folder, name),
        typeof content === 'string' || content instanceof Uint8Array ? content : JSON.stringify(content),
      );
      return join(folder, name);
    },
    remove: () => rmSync(folder, { recursive: true, force: true }),
  };
}

/** Runs one of the project's npm scripts. */
export function npmRun(script, args = [], options = {}) {
  const quoted = process.platform === 'win32' ? args.map((arg) => `"${arg}"`) : args;
  return spawnSync('npm', ['run', '--silent', script, '--', ...quoted], {
    cwd: ROOT,
    encoding: 'utf8',
    shell: process.platform === 'win32',
    ...options,
  });
}
