import { defineConfig } from 'vitest/config';

// Not named *.test.ts, so that a plain `npm test` needs no browser.
export default defineConfig({
  test: {
    include: ['*.browser.ts'],
    testTimeout: 120_000,
    hookTimeout: 120_000,
    expect: { poll: { timeout: 30_000 } },
  },
});
