import type { Channel, Desktop } from '../../core/app/desktop.ts';

const RETRY_MS = 2000;

/** Present under Electron, where the preload provides it. */
export const desktop = (window as { desktop?: Desktop }).desktop;

function socketChannel(): Channel {
  let socket: WebSocket;
  const channel: Channel = {
    connect(events) {
      let wasOpen = false;
      socket = new WebSocket(`ws://${location.host}/socket${location.search}`);
      socket.binaryType = 'arraybuffer';
      socket.onopen = () => {
        wasOpen = true;
        events.onOpen();
      };
      socket.onmessage = ({ data }: MessageEvent<ArrayBuffer>) => events.onMessage(new Uint8Array(data));
      socket.onclose = () => {
        events.onClose();
        // One more try covers a computer that has slept. A host that was started again has another token.
        if (wasOpen) setTimeout(() => channel.connect(events), RETRY_MS);
      };
    },
    send: (bytes) => socket.send(bytes),
  };
  return channel;
}

export const channel: Channel = desktop ?? socketChannel();
