import { existsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import * as z from 'zod';
import { readSetting, writeSetting } from './settings.ts';

const FILE = 'last-folder.json';

/** Where Open and Save start: the folder of the last project or file that was opened or saved. */
export function lastFolder(home: string): string | undefined {
  const folder = readSetting(home, FILE, z.string());
  return folder !== undefined && existsSync(folder) ? folder : undefined;
}

/** The example is kept among the settings, where nobody would find an export. */
export function rememberFolderOf(home: string, file: string): void {
  const folder = dirname(resolve(file));
  if (folder !== resolve(home)) writeSetting(home, FILE, folder);
}
