import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['{src,cli}/**/*.test.ts'],
    setupFiles: ['src/testing/setup.ts'],
    testTimeout: 180_000,
    hookTimeout: 180_000,
  },
});
