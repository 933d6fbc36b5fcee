import { spawn } from 'node:child_process';
import { join } from 'node:path';
import { electronBinary } from './electron-binary.ts';

const root = join(import.meta.dirname, '..');
const electron = electronBinary();
const extra = process.argv.slice(2);

console.log(
  electron
    ? 'Opening the desktop app in Electron.'
    : 'Electron’s binary is not installed ("npx install-electron" fetches it), so the app opens in your browser.',
);
const child = electron
  ? spawn(electron, [join(root, 'out', 'electron', 'main.js'), ...extra], { stdio: 'inherit' })
  : spawn(process.execPath, [join(root, 'build', 'launcher.cjs'), 'serve', '--open', ...extra], { stdio: 'inherit' });
// Windows has no signals to pass on: the console sends Ctrl+C to both.
for (const signal of ['SIGINT', 'SIGTERM'] as const)
  process.on(signal, () => process.platform === 'win32' || child.kill(signal));
child.on('exit', (status) => (process.exitCode = status ?? 1));
