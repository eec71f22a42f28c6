import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

/** These replace a module of Node's, so they cannot share a process. */
const APART = ['src/node/windows.test.ts'];

// Where glibc can, it gives frame tables huge pages, which saves the tests most of their page faults.
process.env.GLIBC_TUNABLES ??= 'glibc.malloc.hugetlb=1';

export default defineConfig({
  test: {
    setupFiles: ['scripts/testing/setup.ts'],
    // One more than the cores, since the tests of terminals and sockets mostly wait.
    maxWorkers: Math.min(4, availableParallelism() + 1),
    testTimeout: 180_000,
    hookTimeout: 180_000,
    projects: [
      // Files that share a process find the engine loaded and compiled.
      { extends: true, test: { name: 'shared', include: ['{src,cli}/**/*.test.ts'], exclude: APART, isolate: false } },
      { extends: true, test: { name: 'apart', include: APART } },
    ],
  },
});
