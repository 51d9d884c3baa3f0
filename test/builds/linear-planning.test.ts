import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { expect, it } from 'vitest';

const script = fileURLToPath(new URL('fixtures/count-work.js', import.meta.url));
// Optimised code leaves calls uncounted.
const counts: Record<string, [number, number]> = JSON.parse(
  execFileSync(process.execPath, ['--jitless', script, '150', '600'], {
    encoding: 'utf8',
    stdio: 'pipe',
  }),
);
const { 'one type, chosen by @Where': quadratic, ...linear } = counts;

it.each(Object.entries(linear))('does 4 times the work for 4 times as much: %s', (_, work) => {
  expect(work[1] / work[0]).toBeGreaterThan(3);
  expect(work[1] / work[0]).toBeLessThan(4.4);
});

it('would notice quadratic work', () => {
  expect(quadratic![1] / quadratic![0]).toBeGreaterThan(10);
});
