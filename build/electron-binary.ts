import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { text } from 'node:stream/consumers';

/** A firewall may drop a connection without a word. A slow download is left alone for as long as it grows. */
const PATIENCE_MS = 15_000;

/** Found without importing the package, which would start the download. */
export function electronPackage(): string {
  return dirname(createRequire(import.meta.url).resolve('electron/package.json'));
}

/** Electron's program, if it has been downloaded. */
export function electronBinary(folder = electronPackage()): string | undefined {
  const pointer = join(folder, 'path.txt');
  const binary = existsSync(pointer) ? join(folder, 'dist', readFileSync(pointer, 'utf8').trim()) : undefined;
  return binary && existsSync(binary) ? binary : undefined;
}

function bytesIn(folder: string): number {
  try {
    const names = readdirSync(folder, { recursive: true, encoding: 'utf8' });
    return names.reduce((sum, name) => sum + statSync(join(folder, name)).size, 0);
  } catch {
    // It is not there yet, or a file has just been moved.
    return 0;
  }
}

/** Runs Electron's own installer, which checks what it downloads against the package's checksums. Returns the program. */
export async function downloadElectron(folder: string, patienceMs = PATIENCE_MS): Promise<string> {
  const temporary = mkdtempSync(join(tmpdir(), 'base-hta-download-'));
  const { HTTPS_PROXY, https_proxy } = process.env;
  const installer = spawn(process.execPath, [join(folder, 'install.js')], {
    // The installer ignores a proxy unless it is told to use it.
    env: {
      ...((HTTPS_PROXY || https_proxy) && { ELECTRON_GET_USE_PROXY: 'true' }),
      ...process.env,
      TMPDIR: temporary,
      TEMP: temporary,
    },
    stdio: ['ignore', 'inherit', 'pipe'],
  });
  let received = 0;
  let grewAt = performance.now();
  const watcher = setInterval(() => {
    const bytes = bytesIn(temporary) + bytesIn(join(folder, 'dist'));
    if (bytes !== received) grewAt = performance.now();
    received = bytes;
    if (performance.now() - grewAt > patienceMs) installer.kill('SIGKILL');
  }, patienceMs / 10);
  try {
    const [complaint] = await Promise.all([text(installer.stderr), once(installer, 'close')]);
    const binary = electronBinary(folder);
    if (binary) return binary;
    if (installer.killed) throw new Error(`nothing arrived for ${patienceMs / 1000} seconds`);
    throw new Error(/^\w*Error: (.*)/m.exec(complaint)?.[1] ?? 'its installer failed');
  } finally {
    clearInterval(watcher);
    rmSync(temporary, { recursive: true, force: true, maxRetries: 3 });
  }
}
