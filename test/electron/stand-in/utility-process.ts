import { fork } from 'node:child_process';
import { EventEmitter } from 'node:events';
import { checkTransfer, Link, pack, unpack } from './ports.ts';

const PRELUDE = new URL('./utility.ts', import.meta.url).href;

/** A real process behind Electron's interface. It never ends when idle, and reports 0 when it is killed. */
export class UtilityProcess extends EventEmitter {
  constructor(path, args = [], { serviceName, cwd } = {}) {
    super();
    if (cwd?.includes('.asar')) throw new Error('An asar archive cannot be a working directory.');
    this.serviceName = serviceName;
    this.child = fork(path, args, {
      serialization: 'advanced',
      execArgv: ['--unhandled-rejections=warn', '--import', PRELUDE],
    });
    this.link = new Link((message) => this.child.send(message, () => undefined));
    this.child.on('spawn', () => {
      this.pid = this.child.pid;
      this.emit('spawn');
    });
    this.child.on('message', (message) => {
      // What a killed process said last is lost.
      if (this.isKilled) return;
      if (message.id === undefined) this.emit('message', unpack(message.bytes));
      else this.link.receive(message);
    });
    this.child.on('exit', (code) => {
      this.pid = undefined;
      this.hasExited = true;
      for (const port of this.link.ports.values()) port.close();
      this.emit('exit', code ?? 0);
    });
  }

  postMessage(value, transfer = []) {
    this.link.send({ bytes: pack(value), ports: checkTransfer(transfer).map((port) => this.link.carry(port)) });
  }

  kill() {
    if (this.pid === undefined) return false;
    this.isKilled = true;
    return this.child.kill('SIGKILL');
  }
}
