#!/usr/bin/env node
// The SQLite module crashes on Node 20, so an older Node hands over to the one that was installed with the package.
const { spawn } = require('node:child_process');
const { enableCompileCache } = require('node:module');
const { dirname, join } = require('node:path');
const { pathToFileURL } = require('node:url');

const LEAST_NODE = 24;
const entry = join(__dirname, '..', 'out', 'node', 'cli.js');

function pinnedNode() {
  const platform = process.platform === 'win32' ? 'win' : process.platform;
  for (const name of [`node-${platform}-${process.arch}`, `node-bin-${platform}-${process.arch}`]) {
    try {
      return join(dirname(require.resolve(`${name}/package.json`)), 'bin', platform === 'win' ? 'node.exe' : 'node');
    } catch {
      // Only one of the two names exists for a platform.
    }
  }
  return undefined;
}

function fail(message) {
  console.error(`Error: ${message}`);
  process.exitCode = 2;
}

function handOver(node) {
  const child = spawn(node, [...process.execArgv, __filename, ...process.argv.slice(2)], {
    env: { ...process.env, BASE_HTA_HANDED_OVER: '1' },
    stdio: ['inherit', 'inherit', 'inherit', 'ipc'],
  });
  // Windows has no signals to pass on: the console sends Ctrl+C to both, and kill() would end the child unwarned.
  for (const signal of ['SIGINT', 'SIGTERM'])
    process.on(signal, () => process.platform === 'win32' || child.kill(signal));
  child.on('error', (error) =>
    fail(`the bundled Node did not start (${error.message}). Install Node ${LEAST_NODE} or later.`),
  );
  child.on(
    'exit',
    (status, signal) => (process.exitCode = status ?? (signal === 'SIGINT' || signal === 'SIGTERM' ? 130 : 70)),
  );
}

/** A launcher that is killed can pass nothing on, but the system closes its channel. This process then ends as it did. */
function endWithLauncher() {
  delete process.env.BASE_HTA_HANDED_OVER;
  process.on('disconnect', () => process.kill(process.pid, 'SIGKILL'));
  process.channel.unref();
}

/**
 * Node keeps its compiled form of the program beside it, if it may write there, and the workers use that too. Its default
 * is the temporary folder, where another user could plant code.
 */
function start() {
  const { directory } = enableCompileCache?.(join(__dirname, '..', 'node_modules', '.cache', 'base-hta-code')) ?? {};
  if (directory) process.env.NODE_COMPILE_CACHE ??= directory;
  import(pathToFileURL(entry).href);
}

const isHandedOver = 'BASE_HTA_HANDED_OVER' in process.env;
if (isHandedOver) endWithLauncher();
if (isHandedOver || parseInt(process.versions.node) >= LEAST_NODE) start();
else if (pinnedNode()) handOver(pinnedNode());
else
  fail(
    `Node ${LEAST_NODE} or later is needed. Install it, or install this package again with its optional dependencies.`,
  );
