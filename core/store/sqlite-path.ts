import { resolve, toNamespacedPath } from 'node:path';

/** Windows refuses an ordinary path of 260 characters, and the files beside a project add to its name. */
const LONGEST_ORDINARY_PATH = 220;

/**
 * A path as SQLite should be given it. It is whole, because names such as ":memory:" have a meaning of their own. On
 * Windows a long one takes the form that has no limit, which Node gives its own file operations and SQLite does not.
 */
export function sqlitePath(path: string): string {
  const whole = resolve(path);
  return whole.length > LONGEST_ORDINARY_PATH ? toNamespacedPath(whole) : whole;
}

/** Whether its length may be why SQLite cannot open it. */
export function isLongPath(path: string): boolean {
  return resolve(path).length > LONGEST_ORDINARY_PATH;
}
