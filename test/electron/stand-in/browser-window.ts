import { EventEmitter } from 'node:events';
import { readFileSync } from 'node:fs';
import { runInNewContext } from 'node:vm';
import { checkTransfer, pack, unpack } from './ports.ts';

/** The context bridge copies values, proxies functions, keeps only an error's message, and refuses ports. */
function bridged(value) {
  if (value?.then) return value.then(bridged, ({ message }) => Promise.reject(new Error(message)));
  if (typeof value === 'function') return (...args) => bridged(value(...args.map(bridged)));
  if (value?.postMessage) throw new Error('A port cannot cross the context bridge.');
  if (Object.values(value ?? {}).some?.((item) => typeof item === 'function') && !ArrayBuffer.isView(value))
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, bridged(item)]));
  return unpack(pack(value));
}

function domPort(port) {
  return {
    postMessage: (value) => port.postMessage(value),
    close: () => port.close(),
    set onmessage(listener) {
      port.on('message', listener).start();
    },
  };
}

/** A window with no page: it runs the real preload in a sandbox, and the test plays the page through `world`. */
export class BrowserWindow extends EventEmitter {
  constructor({ webPreferences }, ipcMain) {
    super();
    const { preload, contextIsolation, sandbox, nodeIntegration } = webPreferences;
    if (!contextIsolation || !sandbox || nodeIntegration) throw new Error('The window must be isolated and sandboxed.');
    Object.assign(this, { preload, ipcMain, ports: [] });
    this.webContents = Object.assign(new EventEmitter(), {
      setWindowOpenHandler: (handler) => (this.openHandler = handler),
      send: (channel, ...args) => this.ipcRenderer.emit(channel, { ports: [] }, ...unpack(pack(args))),
      postMessage: (channel, value, transfer) => {
        this.ports.push(...checkTransfer(transfer));
        this.ipcRenderer.emit(channel, { ports: transfer.map(domPort) }, value);
      },
      reload: () => this.loadURL(this.webContents.mainFrame.url),
    });
  }

  async loadURL(url) {
    for (const port of this.ports.splice(0)) port.close();
    const event = { senderFrame: (this.webContents.mainFrame = { url }) };
    this.world = {};
    this.ipcRenderer = Object.assign(new EventEmitter(), {
      send: (channel, ...args) => setImmediate(() => this.ipcMain.emit(channel, event, ...args)),
      invoke: async (channel, ...args) => this.ipcMain.handlers[channel](event, ...unpack(pack(args))),
    });
    const contextBridge = { exposeInMainWorld: (name, api) => (this.world[name] = bridged(api)) };
    const require = (name) => {
      if (name !== 'electron') throw new Error(`A sandboxed preload cannot load ${name}.`);
      return { contextBridge, ipcRenderer: this.ipcRenderer };
    };
    runInNewContext(readFileSync(this.preload, 'utf8'), { require });
  }

  close() {
    this.emit('close', { preventDefault: () => undefined });
  }

  isMinimized = () => false;
  focus = () => undefined;
}
