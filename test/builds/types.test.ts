import { expect, it } from 'vitest';
import { repository, tsc } from './build.js';

it('infers lookups, and refuses a provide() whose types do not fit', async () => {
  const file = 'packages/core/test/planning/types.test.ts';
  const options = ['--ignoreConfig', '--noEmit', '--strict', '--skipLibCheck', '--listFiles'];
  const target = ['--module', 'nodenext', '--target', 'esnext', '--types', 'node'];
  // It fails on a type error, and on an @ts-expect-error whose line compiles.
  expect(await tsc(repository, ...options, ...target, file)).toContain(file);
});
