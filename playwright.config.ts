import { defineConfig } from '@playwright/test';

export default defineConfig({
  testDir: 'test/e2e',
  testMatch: '*.e2e.ts',
  timeout: 240_000,
  expect: { timeout: 120_000 },
  workers: 1,
  forbidOnly: true,
  reporter: 'list',
});
