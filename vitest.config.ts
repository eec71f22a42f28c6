import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['{src,cli}/**/*.test.ts'],
    setupFiles: ['scripts/testing/setup.ts'],
    // One more than the cores, since the tests of terminals and sockets mostly wait.
    maxWorkers: Math.min(4, availableParallelism() + 1),
    testTimeout: 180_000,
    hookTimeout: 180_000,
  },
});
