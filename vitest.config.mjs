import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['{model,tb,scripts}/**/*.test.ts'],
    globalSetup: 'scripts/testing/global-setup.ts',
    // The default leaves a core idle, which on two cores is half.
    maxWorkers: '100%',
    // Tests that compile RTL need far more than the default five seconds.
    testTimeout: 300_000,
    hookTimeout: 300_000,
  },
});
