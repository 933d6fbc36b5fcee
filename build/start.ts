// `npm start`: the desktop app wherever it can be had, and otherwise the same app in a browser, with the reason.
import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { dirname, join } from 'node:path';
import { downloadElectron, electronBinary, electronPackage } from './electron-binary.ts';

/** Electron that fails this soon has never shown its window. */
const STARTING_MS = 10_000;

const root = join(import.meta.dirname, '..');
const extra = process.argv.slice(2);
let isStopping = false;

/** Resolves to the child's exit status. */
async function follow(child: ChildProcess): Promise<number> {
  for (const signal of ['SIGINT', 'SIGTERM'] as const)
    process.on(signal, () => {
      isStopping = true;
      // Windows has no signals to pass on: the console sends Ctrl+C to both.
      if (process.platform !== 'win32') child.kill(signal);
    });
  const [status] = (await once(child, 'close')) as [number | null];
  return status ?? 1;
}

function whyNotStarted(binary: string, complaint: string): string {
  const helper = join(dirname(binary), 'chrome-sandbox');
  if (/SUID sandbox|No usable sandbox/.test(complaint))
    return [
      'This system does not let Electron set up its sandbox, and the app never runs without it.',
      'For the desktop app, install the .deb, or have an administrator run:',
      `  sudo chown root "${helper}" && sudo chmod 4755 "${helper}"`,
    ].join('\n');
  if (/Running as root/.test(complaint))
    return 'Electron has no sandbox when it is run as root. For the desktop app, start it as an ordinary user.';
  return 'Electron stopped as it started. Anything that it said is above.';
}

/** Resolves when the desktop app has been closed, or with the reason that it cannot be had. */
async function runOnDesktop(): Promise<string | undefined> {
  // Some editors set ELECTRON_RUN_AS_NODE for all that they start, and it would leave Electron without windows.
  const { ELECTRON_RUN_AS_NODE, ...env } = process.env;
  if (env.BASE_HTA_HOST === 'browser') return 'BASE_HTA_HOST asks for the browser.';
  if (process.platform === 'linux' && !env.DISPLAY && !env.WAYLAND_DISPLAY)
    return 'There is no display for a desktop window.';

  let binary = electronBinary();
  try {
    if (!binary) console.log('Downloading Electron, which is done once. To do without it, set BASE_HTA_HOST=browser.');
    binary ??= await downloadElectron(electronPackage());
  } catch (error) {
    return `Electron could not be downloaded: ${(error as Error).message}. ELECTRON_MIRROR can name another source.`;
  }

  console.log('Opening the desktop app in Electron.');
  const started = performance.now();
  const electron = spawn(binary, [join(root, 'out', 'desktop'), ...extra], {
    env,
    stdio: ['inherit', 'inherit', 'pipe'],
  });
  const isStarting = (): boolean => performance.now() - started < STARTING_MS;
  let complaint = '';
  electron.stderr.on('data', (chunk: Buffer) => {
    if (isStarting()) complaint += String(chunk);
    process.stderr.write(chunk);
  });
  try {
    process.exitCode = await follow(electron);
  } catch (error) {
    return `This system refused to start Electron: ${(error as Error).message}.`;
  }
  return process.exitCode !== 0 && isStarting() && !isStopping ? whyNotStarted(binary, complaint) : undefined;
}

const obstacle = await runOnDesktop();
if (obstacle) {
  console.log(`${obstacle}\nThe app opens in your browser.`);
  const serve = [join(root, 'build', 'launcher.cjs'), 'serve', '--open', ...extra];
  process.exitCode = await follow(spawn(process.execPath, serve, { stdio: 'inherit' }));
}
