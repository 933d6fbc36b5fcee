import { quoted } from '../../wording.ts';
import { decimal, TEXT, usageError } from './options.ts';

export const SCENARIO_FLAGS = { analysis: TEXT, cycle: TEXT, horizon: TEXT, waning: TEXT };

function waningOf(text: string | undefined): unknown {
  if (text === undefined || text === 'none') return undefined;
  const percent = /^(.+)%$/.exec(text);
  const floor = /^(.+)@(.+)$/.exec(text);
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
