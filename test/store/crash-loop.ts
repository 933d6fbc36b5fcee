import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { RandomStream } from '../../core/math/random.ts';
import { bundleScript } from '../support/bundle.ts';
import { cliJson, scratchFolder } from '../support/cli.ts';

/** Kills a process that is writing to a project, again and again, and checks the project each time. */
async function crashRepeatedly({ kills, seed }) {
  const scratch = scratchFolder();
  const victim = await bundleScript(join(import.meta.dirname, 'crash-victim.ts'));
  const random = new RandomStream(seed, 'crashes');
  const tally = { kills, reported: 0, insideTransaction: 0 };
  try {
    for (let kill = 0; kill < kills; kill++) {
      const path = scratch.path(`${Math.floor(kill / 10)}.base`);
      const child = spawn(process.execPath, [victim, path], { stdio: ['ignore', 'pipe', 'inherit'] });
      const closed = once(child, 'close');
      let output = '';
      child.stdout.on('data', (chunk) => (output += chunk));
      await Promise.race([once(child.stdout, 'data'), closed]);
      await sleep(1200 * random.uniform() ** 2);
      child.kill('SIGKILL');
      if ((await closed)[0] === 1 && process.platform !== 'win32')
        throw new Error('The process failed before it was killed.');

      if (existsSync(`${path}-journal`)) tally.insideTransaction++;
      const fingerprints = output.match(/[0-9a-f]{64}/g);
      tally.reported += new Set(fingerprints).size - 1;
      // The chain holds everything before its head, so finding the last reported fingerprint proves all were kept.
      cliJson(['verify', '--project', path, '--fingerprint', fingerprints.at(-1)]);
      // However it was cut off, a project can go on to a whole dossier.
      if (kill % 10 === 9 || kill === kills - 1) {
        const { scenarios } = cliJson(['dossier', '--project', path, '--workers', '1']);
        if (scenarios.length !== 1) throw new Error('The dossier was not whole after a crash.');
      }
    }
    return tally;
  } finally {
    scratch.remove();
  }
}

console.log(await crashRepeatedly({ kills: Number(process.argv[2] ?? 200), seed: Number(process.argv[3] ?? 1) }));
