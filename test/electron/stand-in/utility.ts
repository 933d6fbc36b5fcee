// Loaded first in each forked process, to make it behave as Electron's utility processes do.
import childProcess from 'node:child_process';
import { EventEmitter } from 'node:events';
import { registerHooks, syncBuiltinESMExports } from 'node:module';
import { Link, pack, Port, unpack } from './ports.ts';

const send = process.send.bind(process);
const link = new Link((message) => send(message, () => undefined));
const waiting = [];

process.parentPort = Object.assign(new EventEmitter(), {
  postMessage(value, ...ports) {
    if (ports.length > 0) throw new TypeError('A utility process cannot send ports upward.');
    link.send({ bytes: pack(value) });
  },
});
const flush = () => {
  while (waiting.length > 0 && process.parentPort.listenerCount('message') > 0)
    process.parentPort.emit('message', waiting.shift());
};
process.parentPort.on('newListener', () => setImmediate(flush));
process.on('message', (message) => {
  if (message.id !== undefined) return link.receive(message);
  const ports = message.ports.map((id) => {
    const { port1, port2 } = Port.pair();
    link.carry(port1, id);
    return port2;
  });
  waiting.push({ data: unpack(message.bytes), ports });
  flush();
});
process.on('disconnect', () => process.exit());
process.send = undefined;
Object.defineProperty(process.versions, 'electron', { value: 'stand-in', enumerable: true });

// No `app`, `utilityProcess` or `MessageChannelMain` here, and no fork with the runAsNode fuse off.
registerHooks({
  resolve: (name, context, next) =>
    name === 'electron'
      ? { url: 'data:text/javascript,export const net = {}', shortCircuit: true }
      : next(name, context),
});
childProcess.fork = () => {
  throw new Error('child_process.fork needs the runAsNode fuse.');
};
syncBuiltinESMExports();
