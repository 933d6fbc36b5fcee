import { EventEmitter } from 'node:events';
import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { vi } from 'vitest';
import { BrowserWindow } from './browser-window.ts';
import { Port } from './ports.ts';
import { UtilityProcess } from './utility-process.ts';

/** A stand-in for the `electron` module, written from its documentation, and `seen`, what the shell did with it. */
export function standInElectron({ hasLock = true, systemLocale = 'en-GB' } = {}) {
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
  const defaultSession = Object.assign(new EventEmitter(), {
    setPermissionCheckHandler: (handler) => (seen.isPermitted = handler),
    setPermissionRequestHandler: (handler) => (seen.permit = handler),
    setSpellCheckerEnabled: vi.fn(),
    setSpellCheckerLanguages: vi.fn(),
    webRequest: { onBeforeRequest: (filter, listener) => (seen.requests = { filter, listener }) },
  });
  /** It remembers nothing, and starts in Downloads unless it is given a whole path. The user gives `seen.answer`. */
  function fileDialog({ defaultPath = '' }) {
    seen.dialogStart = resolve('/downloads', defaultPath);
    return seen.answer;
  }
  const electron = {
    app: Object.assign(new EventEmitter(), {
      whenReady: () => ready.promise,
      requestSingleInstanceLock: () => hasLock,
      setPath: (_, path) => void statSync(path),
      getPath: (name) => `/${name}`,
      getSystemLocale: afterReady('getSystemLocale', () => systemLocale),
      setAboutPanelOptions: (options) => (seen.about = options),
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
    dialog: {
      showErrorBox: vi.fn(),
      showMessageBoxSync: vi.fn(),
      async showOpenDialog(_, options) {
        const path = fileDialog(options);
        return { canceled: !path, filePaths: path ? [path] : [] };
      },
      async showSaveDialog(_, options) {
        if (!options.properties.includes('showOverwriteConfirmation'))
          throw new Error('On Linux, this dialog would not ask before a file is replaced.');
        const path = fileDialog(options);
        return { canceled: !path, filePath: path ?? '' };
      },
    },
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
