import { analysisTasks } from '../analysis/tasks.ts';
import type { ToWorker } from '../jobs/protocol.ts';
import { serveJobs } from '../jobs/serve-jobs.ts';

// Ctrl+C reaches every process of the terminal; the parent decides what it means.
process.on('SIGINT', () => undefined);
process.on('disconnect', () => process.exit());

const handle = serveJobs(analysisTasks, (message) =>
  process.send?.(message, (error: Error | null) => error && process.exit()),
);
process.on('message', (message) => void handle(message as ToWorker));
