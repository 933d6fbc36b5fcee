import { existsSync } from 'node:fs';
import * as z from 'zod';
import { readSetting, writeSetting } from './settings.ts';

const MOST_RECENT = 8;
const FILE = 'recent-projects.json';

/** Newest first. */
export function recentProjects(home: string): string[] {
  return (readSetting(home, FILE, z.array(z.string())) ?? []).filter((path) => existsSync(path));
}

export function rememberProject(home: string, path: string): string[] {
  const paths = [...new Set([path, ...recentProjects(home)])].slice(0, MOST_RECENT);
  writeSetting(home, FILE, paths);
  return paths;
}
