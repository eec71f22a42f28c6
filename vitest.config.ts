import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['{src,cli}/**/*.test.ts'],
    setupFiles: ['scripts/testing/setup.ts'],
    maxWorkers: Math.min(4, availableParallelism()),
    maxConcurrency: 2,
    testTimeout: 180_000,
    hookTimeout: 180_000,
  },
});
