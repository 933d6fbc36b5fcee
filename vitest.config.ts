import { defineConfig } from 'vitest/config';

const limits = { testTimeout: 240_000, hookTimeout: 240_000 };

/** These start the built program again and again, and would double the time of `npm test`. */
const COMMAND_TESTS = [
  'test/hosts/*.test.ts',
  'test/{docs,dossier}/commands.test.ts',
  'test/docs/scripts.test.ts',
  'test/store/{storage,earlier-release}.test.ts',
];
const OWN_SUITES = ['office', 'package', 'shared'];

export default defineConfig({
  test: {
    maxWorkers: 2,
    projects: [
      {
        test: {
          ...limits,
          name: 'own',
          include: ['test/**/*.test.ts'],
          exclude: [...COMMAND_TESTS, ...OWN_SUITES.map((name) => `test/${name}/**`)],
        },
      },
      { test: { ...limits, name: 'commands', include: COMMAND_TESTS } },
      ...OWN_SUITES.map((name) => ({ test: { ...limits, name, include: [`test/${name}/**/*.test.ts`] } })),
    ],
  },
});
