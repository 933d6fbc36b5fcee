import { parseArgs } from 'node:util';

/** `--once` repeats nothing, and `--against` names the folder of an older build. The other arguments are groups. */
export const { values: OPTIONS, positionals: NAMED_GROUPS } = parseArgs({
  options: { once: { type: 'boolean' }, against: { type: 'string' } },
  allowPositionals: true,
  strict: false,
});
