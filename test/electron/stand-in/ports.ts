import { EventEmitter } from 'node:events';
import { Deserializer, Serializer } from 'node:v8';

/** As Electron clones: no shared memory or proxies, a subarray with its whole buffer, and a Buffer as a Uint8Array. */
export function pack(value) {
  const serializer = new Serializer();
  serializer.writeHeader();
  serializer.writeValue(value);
  return serializer.releaseBuffer();
}

export function unpack(bytes) {
  const deserializer = new Deserializer(bytes);
  deserializer.readHeader();
  return deserializer.readValue();
}

export function checkTransfer(transfer) {
  if (!transfer.every((item) => item instanceof Port)) throw new TypeError('Only ports can be transferred.');
  return transfer;
}

/** MessagePortMain: silent until started, and silent again once closed. */
export class Port extends EventEmitter {
  waiting = [];

  static pair() {
    const port1 = new Port();
    const port2 = new Port();
    [port1.peer, port2.peer] = [port2, port1];
    return { port1, port2 };
  }

  postMessage(value, transfer = []) {
    const event = { data: unpack(pack(value)), ports: checkTransfer(transfer) };
    if (!this.isClosed) setImmediate(() => this.peer.deliver(event));
  }

  deliver(event) {
    if (this.isClosed) return;
    if (this.isStarted) this.emit('message', event);
    else this.waiting.push(event);
  }

  start() {
    setImmediate(() => {
      this.isStarted = true;
      for (const event of this.waiting.splice(0)) this.deliver(event);
    });
  }

  close() {
    if (this.isClosed) return;
    this.isClosed = true;
    setImmediate(() => {
      this.emit('close');
      this.peer.close();
    });
  }
}

/** Carries ports between two real processes, over the one channel that Node gives them. */
export class Link {
  ports = new Map();

  constructor(send) {
    this.send = send;
  }

  carry(port, id = this.ports.size) {
    this.ports.set(id, port);
    port.on('message', ({ data }) => this.send({ id, bytes: pack(data) }));
    port.on('close', () => this.send({ id }));
    port.start();
    return id;
  }

  receive({ id, bytes }) {
    if (bytes) this.ports.get(id).postMessage(unpack(bytes));
    else this.ports.get(id).close();
  }
}
