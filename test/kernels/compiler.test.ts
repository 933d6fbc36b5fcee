import { join } from 'node:path';
import { expect, test } from 'vitest';
import { compileKernels } from '../../build/kernel/compile.ts';
import { bundleScript } from '../support/bundle.ts';
import { scratchFolder } from '../support/cli.ts';
import * as plain from './rules.kernel.ts';

const compiled = await import(await bundleScript(join(import.meta.dirname, 'rules.kernel.ts'), { compiles: true }));

test.each([
  ['divided', [-7, 2], -3.5 + 1 / 3 - 3],
  ['widthOf', [{ from: 0.5 }], 9.5],
  ['widthOf', [{ from: 0.5, to: 0 }], -0.5],
  ['totalsOf', [[1, 2]], { sum: 1.5, halves: Float64Array.of(0.5, 1), isEmpty: false }],
  ['totalsOf', [[]], { sum: 0, halves: new Float64Array(), isEmpty: true }],
  ['halvingsOf', [4.5], 3],
])('%s%j means the same when compiled', (name, values, expected) => {
  expect(plain[name](...values)).toEqual(expected);
  expect(compiled[name](...values)).toEqual(expected);
});

test('a compiled kernel keeps its state, frees its garbage, and starts afresh after an error', () => {
  // Together these are more than WebAssembly can address.
  for (let call = 1; call <= 280; call++) expect(compiled.counted(2_000_000)).toBe(call);
  expect(() => compiled.counted(-2)).toThrow(new RangeError('No array has -2 numbers.'));
  expect(compiled.counted(1)).toBe(1);
});

test.each([
  ['export function f(x: string): number { return 1; }', /f cannot be given x, which is string/],
  ["import { x } from 'zod';", /cannot import zod/],
  [
    'export function f(x: number): int {\n  let whole: int = 0;\n  whole += x;\n  return whole;\n}',
    /bad\.kernel\.ts\(3,/,
  ],
])('the build refuses %j, and says where', async (source, cause) => {
  const scratch = scratchFolder();
  await expect(compileKernels.load(scratch.write('bad.kernel.ts', source))).rejects.toThrow(cause);
  scratch.remove();
});
