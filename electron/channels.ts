/** Between main and the preload. */
export const CHANNELS = {
  /** The page asks for a port, and is given one then and after every restart of the core. */
  port: 'port',
  coreStopped: 'core-stopped',
  chooseFile: 'choose-file',
  command: 'command',
} as const;

export const APP_SCHEME = 'app';
export const APP_ADDRESS = `${APP_SCHEME}://base-hta/`;
