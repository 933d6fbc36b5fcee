import { parseArgs, type ParseArgsOptionsConfig } from 'node:util';
import { InputError, messageOf, quoted } from '../../errors.ts';

type Parsed<Options extends ParseArgsOptionsConfig> = ReturnType<
  typeof parseArgs<{ options: Options; allowPositionals: true }>
>;

export const TEXT = { type: 'string' } as const;
export const SWITCH = { type: 'boolean' } as const;

export function usageError(message: string): InputError {
  return new InputError(`${message} See "base-hta --help".`);
}

export function parseOptions<const Options extends ParseArgsOptionsConfig>(
  args: string[],
  options: Options,
  mostPositionals = 0,
): Parsed<Options> {
  let parsed;
  try {
    parsed = parseArgs({ args, options, allowPositionals: true, tokens: true });
  } catch (error) {
    throw usageError(`${messageOf(error).split(/\.\s/)[0].replace(/\.$/, '')}.`);
  }
  const names = parsed.tokens.flatMap((token) =>
    token.kind === 'option' && !options[token.name].multiple ? [token.name] : [],
  );
  const repeated = names.find((name, index) => names.indexOf(name) !== index);
  if (repeated) throw usageError(`--${repeated} is given twice.`);
  if (parsed.positionals.length > mostPositionals)
    throw usageError(`${quoted(parsed.positionals[mostPositionals])} was not expected.`);
  return parsed;
}

export function required(value: string | undefined, flag: string): string {
  if (!value) throw usageError(`--${flag} is needed.`);
  return value;
}

export function wholeNumber(
  text: string | undefined,
  flag: string,
  least: number,
  most = Number.MAX_SAFE_INTEGER,
): number | undefined {
  if (text === undefined) return undefined;
  if (/^-?\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
  const range = most === Number.MAX_SAFE_INTEGER ? `of at least ${least}` : `from ${least} to ${most}`;
  throw usageError(`--${flag} must be a whole number ${range}, not ${quoted(text)}.`);
}

export function oneOf<Choice extends string>(text: string, flag: string, choices: readonly Choice[]): Choice {
  const choice = choices.find((candidate) => candidate === text.toLowerCase());
  if (choice === undefined) throw usageError(`--${flag} must be one of ${choices.join(', ')}, not ${quoted(text)}.`);
  return choice;
}
