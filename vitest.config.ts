import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const entryPoints = {
  beanwire: 'core/src/index.ts',
  'beanwire/extension': 'core/src/extension.ts',
  'beanwire/http': 'http/src/index.ts',
  '#http': 'http/src/internal.ts',
  'beanwire/testing': 'testing/src/index.ts',
};

const toSource = Object.entries(entryPoints).map(([name, file]) => ({
  find: new RegExp(`^${name}$`),
  replacement: fileURLToPath(new URL(`packages/${file}`, import.meta.url)),
}));

export default defineConfig({
  // By default, Vite does not compile .cts files.
  oxc: { include: /\.[cm]?ts$/ },
  test: {
    // Most tests wait on sockets and child processes, so no core need be kept free.
    maxWorkers: '100%',
    testTimeout: 60_000,
    hookTimeout: 60_000,
    coverage: { include: ['packages/*/src/**'] },
    projects: [
      {
        extends: true,
        resolve: { alias: toSource },
        test: { name: 'unit', include: ['{packages,apps}/*/test/**/*.test.ts'] },
      },
      // No alias here: end-to-end tests run what `tsc` built. It is bundled first, so that
      // `tsc -b` alone never leaves them an older build.
      {
        extends: true,
        test: { name: 'e2e', include: ['test/**/*.test.ts'], globalSetup: 'test/bundle-first.ts' },
      },
    ],
  },
});
