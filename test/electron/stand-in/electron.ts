import { EventEmitter } from 'node:events';
import { statSync } from 'node:fs';
import { vi } from 'vitest';
import { BrowserWindow } from './browser-window.ts';
import { Port } from './ports.ts';
import { UtilityProcess } from './utility-process.ts';

/** A stand-in for the `electron` module, written from its documentation, and `seen`, what the shell did with it. */
export function standInElectron({ hasLock = true } = {}) {
  const ready = Promise.withResolvers();
  const seen = { processes: [], schemes: [], isReady: false };
  const afterReady =
    (name, act) =>
    (...args) => {
      if (!seen.isReady) throw new Error(`${name} was used before the app was ready.`);
      return act(...args);
    };
  const ipcMain = Object.assign(new EventEmitter(), {
    handlers: {},
    handle: (channel, handler) => (ipcMain.handlers[channel] = handler),
  });
  const defaultSession = {
    setPermissionCheckHandler: (handler) => (seen.isPermitted = handler),
    setPermissionRequestHandler: (handler) => (seen.permit = handler),
    setSpellCheckerEnabled: vi.fn(),
    setSpellCheckerLanguages: vi.fn(),
    webRequest: { onBeforeRequest: (filter, listener) => (seen.requests = { filter, listener }) },
  };
  const electron = {
    app: Object.assign(new EventEmitter(), {
      whenReady: () => ready.promise,
      requestSingleInstanceLock: () => hasLock,
      setPath: (_, path) => void statSync(path),
      quit: vi.fn(),
      exit: vi.fn(),
    }),
    ipcMain,
    session: {
      get defaultSession() {
        return afterReady('session', () => defaultSession)();
      },
    },
    protocol: {
      registerSchemesAsPrivileged(schemes) {
        if (seen.isReady) throw new Error('Schemes must be registered before the app is ready.');
        seen.schemes.push(...schemes.map(({ scheme }) => scheme));
      },
      handle: afterReady('protocol.handle', (scheme, handler) => {
        if (!seen.schemes.includes(scheme)) throw new Error(`${scheme} was not registered.`);
        seen.fetch = (url) => handler(new Request(url));
      }),
    },
    dialog: { showErrorBox: vi.fn(), showOpenDialog: vi.fn(), showSaveDialog: vi.fn(), showMessageBoxSync: vi.fn() },
    Menu: { buildFromTemplate: (template) => template, setApplicationMenu: (menu) => (seen.menu = menu) },
    BrowserWindow: function (options) {
      return afterReady('BrowserWindow', () => (seen.window = new BrowserWindow(options, ipcMain)))();
    },
    MessageChannelMain: function () {
      return Port.pair();
    },
    utilityProcess: {
      fork: afterReady(
        'utilityProcess.fork',
        (...args) => seen.processes[seen.processes.push(new UtilityProcess(...args)) - 1],
      ),
    },
  };
  /** As in Electron, this comes only after main's module has loaded, so awaiting it at the top level hangs. */
  function becomeReady() {
    seen.isReady = true;
    ready.resolve();
  }
  return { electron, seen, becomeReady };
}
