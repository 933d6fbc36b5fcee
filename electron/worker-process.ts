import { analysisTasks } from '../core/analysis/tasks.ts';
import type { ToWorker } from '../core/jobs/protocol.ts';
import { serveJobs } from '../core/jobs/serve-jobs.ts';

process.parentPort.once('message', ({ ports: [port] }) => {
  const handle = serveJobs(analysisTasks, (message) => port.postMessage(message));
  port.on('message', ({ data }) => void handle(data as ToWorker));
  // A utility process never ends by itself.
  port.on('close', () => process.exit());
  port.start();
});
