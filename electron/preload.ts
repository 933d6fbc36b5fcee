import { contextBridge, ipcRenderer } from 'electron';
import type { Desktop, MenuCommand } from '../core/app/desktop.ts';
import { CHANNELS } from './channels.ts';

// A port cannot cross the context bridge, so it stays here and only bytes cross.
let port: MessagePort | undefined;

const desktop: Desktop = {
  connect({ onOpen, onMessage, onClose }) {
    ipcRenderer.on(CHANNELS.port, ({ ports }) => {
      port?.close();
      [port] = ports;
      onOpen();
      port.onmessage = ({ data }: MessageEvent<Uint8Array>) => onMessage(data);
    });
    ipcRenderer.on(CHANNELS.coreStopped, () => onClose());
    ipcRenderer.send(CHANNELS.port);
  },
  send: (bytes) => port?.postMessage(bytes),
  chooseFile: (choice) => ipcRenderer.invoke(CHANNELS.chooseFile, choice) as Promise<string | undefined>,
  onCommand: (listener) => void ipcRenderer.on(CHANNELS.command, (_, command: MenuCommand) => listener(command)),
};

contextBridge.exposeInMainWorld('desktop', desktop);
