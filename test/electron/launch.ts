import { expect, vi } from 'vitest';
import { CoreClient } from '../../core/app/client.ts';
import { standInElectron } from './stand-in/electron.ts';

export const eventually = (check) => vi.waitFor(check, { timeout: 60_000, interval: 20 });

/** Does what the renderer does with the preload's bridge. */
async function openPage({ desktop }) {
  const page = { desktop, losses: 0 };
  const client = new CoreClient({ onState: (state) => (page.state = state), onProgress: (job) => (page.job = job) });
  desktop.connect({
    onOpen: () => client.connect(desktop.send),
    onMessage: (bytes) => client.receive(bytes),
    onClose() {
      client.disconnect();
      Object.assign(page, { losses: page.losses + 1, state: undefined });
    },
  });
  await eventually(() => expect(page.state).toBeDefined());
  return Object.assign(page, { request: (name, input = {}) => client.request(name, input) });
}

/** Starts the real main against the stand-in. */
export async function launchShell(options) {
  const { electron, seen, becomeReady } = standInElectron(options);
  vi.resetModules();
  vi.doMock('electron', () => electron);
  await import('../../electron/main.ts');
  becomeReady();
  await new Promise(setImmediate);
  const living = (name) =>
    seen.processes.filter(({ serviceName, hasExited }) => serviceName.endsWith(name) && !hasExited);
  async function stop() {
    for (const process of seen.processes) process.removeAllListeners('exit').child.kill('SIGKILL');
    await eventually(() => expect(living('')).toEqual([]));
  }
  return { electron, seen, living, stop, openPage: () => openPage(seen.window.world) };
}
