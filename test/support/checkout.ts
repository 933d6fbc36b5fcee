import { cpSync, mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './cli.ts';

/**
 * Makes a scratch folder a checkout in which `npm start` finds a stand-in for Electron's package, and so can never
 * start the real download. `installer` is the script that stands in for that. Returns the package's folder.
 */
export function standInCheckout(scratch, installer) {
  // Copied, since Node would follow a link back to the real node_modules.
  cpSync(join(ROOT, 'build'), scratch.path('build'), { recursive: true });
  for (const name of ['out', 'package.json']) symlinkSync(join(ROOT, name), scratch.path(name));
  mkdirSync(scratch.path('node_modules/electron'), { recursive: true });
  scratch.write('node_modules/electron/package.json', { name: 'electron' });
  scratch.write('node_modules/electron/install.js', installer);
  return scratch.path('node_modules/electron');
}

/** As Electron's installer fails without a network. */
export const OFFLINE_INSTALLER = `console.error(new TypeError('fetch failed').stack); process.exit(1);`;
