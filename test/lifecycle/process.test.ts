import { fileURLToPath } from 'node:url';
import { expect, it } from 'vitest';
import { launchScript } from '../launch.js';

const app = fileURLToPath(new URL('fixtures/app.js', import.meta.url));

const run = (...args: string[]) => launchScript([app, ...args]).ended;

it('leaves nothing running after a clean close', async () => {
  expect(await run('none')).toEqual({ status: 0, stdout: 'metrics closed\n', stderr: '' });
});

it('destroys what a failed boot built, and exits with 1', async () => {
  const { status, stdout, stderr } = await run('throws');
  expect([status, stdout]).toEqual([1, 'metrics closed\n']);
  expect(stderr).toContain('Could not create Database (AppModule): connection refused');
});

it('leaves no port open after a failed boot, so a program that catches it ends by itself', async () => {
  expect(await run('throws', 'caught')).toMatchObject({
    status: 0,
    stdout: 'metrics closed\ncaught BEAN_CREATION_FAILED\n',
  });
});

it('logs a hook that can never settle, though the program catches the error', async () => {
  const { stdout } = await run('stalls', 'caught');
  expect(stdout).toContain('Database.open() never settled');
  expect(stdout).toContain('caught BOOT_STALLED');
});

it('names such a hook and exits with 1, even with no logger', async () => {
  const { status, stdout, stderr } = await run('stalls', 'silent');
  expect([status, stdout]).toEqual([1, 'metrics closed\n']);
  expect(stderr).toContain('Database.open() never settled');
});

it('abandons a stuck destroy hook, names it, and runs the others', async () => {
  const { status, stdout, stderr } = await run('sticks', 'silent');
  expect([status, stdout]).toEqual([1, 'metrics closed\n']);
  expect(stderr).toContain('Database.close() did not finish within 50 ms');
});
