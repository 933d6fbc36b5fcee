import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import * as z from 'zod';

const MOST_RECENT = 8;
const FILE = 'recent-projects.json';

/** Newest first. The list is a convenience, so a missing or damaged one is simply empty. */
export function recentProjects(home: string): string[] {
  try {
    const paths = z.array(z.string()).parse(JSON.parse(readFileSync(join(home, FILE), 'utf8')));
    return paths.filter((path) => existsSync(path));
  } catch {
    return [];
  }
}

export function rememberProject(home: string, path: string): string[] {
  const paths = [...new Set([path, ...recentProjects(home)])].slice(0, MOST_RECENT);
  try {
    mkdirSync(home, { recursive: true });
    writeFileSync(join(home, FILE), JSON.stringify(paths));
  } catch {
    // A project must open even where the settings folder cannot be written.
  }
  return paths;
}
