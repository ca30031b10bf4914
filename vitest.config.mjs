import { defineConfig } from 'vitest/config';
import { BaseSequencer } from 'vitest/node';

/** Small files that run long. By size they would come last, and leave a core idle. */
const SLOW = /(legal-clones|reference-rtl|examples|generate-vectors)\.test/;

class SlowFirst extends BaseSequencer {
  async sort(files) {
    const slowness = ({ moduleId }) => Number(SLOW.test(moduleId));
    return (await super.sort(files)).sort((a, b) => slowness(b) - slowness(a));
  }
}

export default defineConfig({
  test: {
    include: ['{model,tb,scripts}/**/*.test.ts'],
    globalSetup: 'scripts/testing/global-setup.ts',
    sequence: { sequencer: SlowFirst },
    // The default leaves a core idle, which on two cores is half.
    maxWorkers: '100%',
    // Tests that compile RTL need far more than the default five seconds.
    testTimeout: 300_000,
    hookTimeout: 300_000,
  },
});
