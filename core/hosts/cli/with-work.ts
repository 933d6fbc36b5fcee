import { Work } from '../../jobs/work.ts';
import { nodeWorkerPool } from '../node-pool.ts';
import { wholeNumber } from './options.ts';
import { progressBar } from './terminal.ts';

/**
 * Gives a command its workers, a progress bar and Ctrl+C, and tidies them away afterwards. One that has much to load
 * `sparesLast`, which leaves it a core, and starts that worker when it has loaded.
 */
export async function withWork<Value>(
  workers: string | undefined,
  command: (work: Work, warmUpLast: () => void) => Promise<Value>,
  { warmUp = true, sparesLast = false } = {},
): Promise<Value> {
  const pool = nodeWorkerPool(wholeNumber(workers, 'workers', 1, 256));
  const cancelling = new AbortController();
  const cancel = (): void => cancelling.abort();
  const bar = progressBar();
  process.on('SIGINT', cancel).on('SIGTERM', cancel);
  if (warmUp) pool.warmUp(sparesLast ? pool.size - 1 : pool.size);
  try {
    return await command(new Work(pool, { signal: cancelling.signal, onProgress: bar.update }), () => pool.warmUp());
  } finally {
    bar.clear();
    pool.close();
    process.off('SIGINT', cancel).off('SIGTERM', cancel);
  }
}
