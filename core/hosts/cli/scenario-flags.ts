import type * as z from 'zod';
import { quoted } from '../../errors.ts';
import { numberFrom } from '../../wording.ts';
import { TEXT, usageError } from './options.ts';

export const SCENARIO_FLAGS = { analysis: TEXT, cycle: TEXT, horizon: TEXT, waning: TEXT };

export function decimal(text: string | undefined, flag: string): number | undefined {
  if (text === undefined) return undefined;
  const number = numberFrom(text);
  if (number !== undefined) return number;
  throw usageError(`--${flag} must be a number such as 2.5, not ${quoted(text)}.`);
}

export function commaList(text: string | undefined): string[] | undefined {
  return text?.split(',').map((item) => item.trim());
}

function waningOf(text: string | undefined): unknown {
  if (text === undefined || text === 'none') return undefined;
  const [percent, floor] = [/^(.+)%$/.exec(text), /^(.+)@(.+)$/.exec(text)];
  if (percent) return { kind: 'percent', percentPerYear: decimal(percent[1], 'waning') };
  if (floor) return { kind: 'floor', floor: decimal(floor[1], 'waning'), byYear: decimal(floor[2], 'waning') };
  throw usageError(
    `--waning must be none, a yearly loss such as 5%, or a floor and its year such as 2@25, not ${quoted(text)}.`,
  );
}

export function scenarioOf(flags: Partial<Record<keyof typeof SCENARIO_FLAGS, string>>): Record<string, unknown> {
  return {
    analysis: flags.analysis,
    cycle: flags.cycle,
    horizonYears: decimal(flags.horizon, 'horizon'),
    waning: waningOf(flags.waning),
  };
}

/** Checks values that came from flags. A fault names the flag, which is named for its key. */
export function fromFlags<Schema extends z.ZodType>(schema: Schema, values: unknown): z.output<Schema> {
  const parsed = schema.safeParse(values);
  if (parsed.success) return parsed.data;
  const [{ path, message }] = parsed.error.issues;
  throw usageError(
    `${
      path.length > 0
        ? `--${String(path[0])
            .replace(/Years?$/, '')
            .replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}: `
        : ''
    }${message}.`,
  );
}
