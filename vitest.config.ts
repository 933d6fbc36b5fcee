import { defineConfig } from 'vitest/config';

const limits = { testTimeout: 120_000, hookTimeout: 120_000 };

export default defineConfig({
  test: {
    maxWorkers: 2,
    projects: [
      {
        test: { ...limits, name: 'own', include: ['test/**/*.test.ts'], exclude: ['test/{shared,package,office}/**'] },
      },
      { test: { ...limits, name: 'office', include: ['test/office/**/*.test.ts'] } },
      { test: { ...limits, name: 'package', include: ['test/package/**/*.test.ts'] } },
      { test: { ...limits, name: 'shared', include: ['test/shared/**/*.test.ts'] } },
    ],
  },
});
