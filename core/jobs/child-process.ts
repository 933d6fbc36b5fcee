import { fork } from 'node:child_process';
import { availableParallelism } from 'node:os';
import type { FromWorker, SpawnWorker } from './protocol.ts';

/** Past this, starting the workers and filling their caches costs more than they save on an ordinary run. */
const MOST_DEFAULT_WORKERS = 8;

export function defaultWorkerCount(): number {
  return Math.min(MOST_DEFAULT_WORKERS, availableParallelism());
}

export function childProcessSpawner(entryPath: string): SpawnWorker {
  return ({ onMessage, onExit }) => {
    const child = fork(entryPath, [], {
      serialization: 'advanced',
      execArgv: [],
      stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
    });
    child.on('message', (message) => onMessage(message as FromWorker));
    child.on('exit', onExit);
    child.on('error', onExit);
    return { send: (message) => void child.send(message), kill: () => void child.kill('SIGKILL') };
  };
}
