import { spawn } from 'node:child_process';
import { Session } from '../../../app/session.ts';
import { startBrowserHost } from '../../browser/server.ts';
import { nodeWorkerPool } from '../../node-pool.ts';
import { settingsFolder } from '../../settings-folder.ts';
import { parseOptions, SWITCH, TEXT, wholeNumber } from '../options.ts';
import { print } from '../terminal.ts';

function openInBrowser(url: string): void {
  const openers: Record<string, string[]> = { darwin: ['open'], win32: ['rundll32', 'url.dll,FileProtocolHandler'] };
  const [program, ...args] = openers[process.platform] ?? ['xdg-open'];
  // Where there is no browser to open, the printed address is enough.
  spawn(program, [...args, url], { stdio: 'ignore', detached: true })
    .on('error', () => undefined)
    .unref();
}

export async function main(args: string[]): Promise<number> {
  const { values: flags } = parseOptions(args, { project: TEXT, port: TEXT, workers: TEXT, open: SWITCH });
  const port = wholeNumber(flags.port, 'port', 0, 65_535) ?? 0;
  const pool = nodeWorkerPool(wholeNumber(flags.workers, 'workers', 1, 256));
  const session = new Session(pool, settingsFolder());
  try {
    if (flags.project) session.open(flags.project, true);
    const host = await startBrowserHost(session, port);
    const stopped = new Promise((stop) => process.on('SIGINT', stop).on('SIGTERM', stop));
    print(`BASE Workbench is at ${host.url}\nOnly this machine can reach it. Press Ctrl+C to stop.`);
    if (flags.open) openInBrowser(host.url);
    await stopped;
    host.close();
    return 0;
  } finally {
    await session.shutDown();
    pool.close();
  }
}
