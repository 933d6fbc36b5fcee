import type { MessagePortMain } from 'electron';
import type { FromWorker, SpawnWorker, ToWorker, WorkerEvents } from '../core/jobs/protocol.ts';
import type { ToMain } from './messages.ts';

interface Brokered {
  events: WorkerEvents;
  port?: MessagePortMain;
  /** Sent before the port arrived. */
  waiting: ToWorker[];
}

/** The core's workers. Only main can fork a utility process, so the core asks it for each, and is sent a port. */
export class BrokeredWorkers {
  private readonly tellMain: (message: ToMain) => void;
  private readonly workers = new Map<number, Brokered>();
  private lastId = 0;

  constructor(tellMain: (message: ToMain) => void) {
    this.tellMain = tellMain;
  }

  readonly spawn: SpawnWorker = (events) => {
    const id = ++this.lastId;
    const worker: Brokered = { events, waiting: [] };
    this.workers.set(id, worker);
    this.tellMain({ type: 'spawnWorker', id });
    return {
      send: (message) => (worker.port ? worker.port.postMessage(message) : void worker.waiting.push(message)),
      kill: () => this.tellMain({ type: 'killWorker', id }),
    };
  };

  connected(id: number, port: MessagePortMain): void {
    const worker = this.workers.get(id);
    if (!worker) return port.close();
    worker.port = port;
    port.on('message', ({ data }) => worker.events.onMessage(data as FromWorker));
    port.start();
    for (const message of worker.waiting.splice(0)) port.postMessage(message);
  }

  exited(id: number): void {
    const worker = this.workers.get(id);
    this.workers.delete(id);
    worker?.port?.close();
    worker?.events.onExit();
  }
}
