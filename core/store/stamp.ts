import { userInfo } from 'node:os';

/** Who did something, and when. */
export interface Stamp {
  user: string;
  /** ISO 8601 local time with its offset from UTC. */
  at: string;
  timeZone: string;
}

function localIsoTime(date: Date): string {
  const offset = -date.getTimezoneOffset();
  const twoDigits = (value: number): string => String(Math.trunc(Math.abs(value))).padStart(2, '0');
  const local = new Date(date.getTime() + offset * 60_000).toISOString().slice(0, -1);
  return `${local}${offset < 0 ? '-' : '+'}${twoDigits(offset / 60)}:${twoDigits(offset % 60)}`;
}

function loginName(): string {
  try {
    return userInfo().username;
  } catch {
    // Containers often run as a user id that has no name.
    return `user ${process.getuid?.() ?? 'unknown'}`;
  }
}

export function stampNow(): Stamp {
  return {
    user: loginName(),
    at: localIsoTime(new Date()),
    timeZone: Intl.DateTimeFormat().resolvedOptions().timeZone ?? 'unknown',
  };
}
