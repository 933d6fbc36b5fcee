import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type * as z from 'zod';

/** A setting is a convenience, so a missing or damaged one is simply undefined. */
export function readSetting<Value>(home: string, file: string, schema: z.ZodType<Value>): Value | undefined {
  try {
    return schema.parse(JSON.parse(readFileSync(join(home, file), 'utf8')));
  } catch {
    return undefined;
  }
}

export function writeSetting(home: string, file: string, value: unknown): void {
  try {
    mkdirSync(home, { recursive: true });
    writeFileSync(join(home, file), JSON.stringify(value));
  } catch {
    // The work must go on even where the settings folder cannot be written.
  }
}
