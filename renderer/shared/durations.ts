import { counted } from '../../core/wording.ts';

export function roughDuration(seconds: number): string {
  if (seconds < 90)
    return counted(Math.max(1, seconds < 15 ? Math.round(seconds) : 5 * Math.round(seconds / 5)), 'second');
  return seconds < 5400 ? counted(Math.round(seconds / 60), 'minute') : counted(Math.round(seconds / 3600), 'hour');
}
