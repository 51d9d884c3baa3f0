import { once } from 'node:events';
import { connect } from 'node:net';
import { fileURLToPath } from 'node:url';
import { expect, it } from 'vitest';
import { launchScript } from '../launch.js';

const APP = fileURLToPath(new URL('fixtures/app.js', import.meta.url));

function start(...args: string[]) {
  const { child, printed, ended, output } = launchScript([APP, ...args]);
  return {
    child,
    printed,
    ended: ended.then(({ status }) => ({ code: status, output: output() })),
    url: () => printed(/ready (\S+)\n/),
  };
}

/** What the app itself printed after it was ready. The logger's lines can land anywhere among it. */
const ownLines = (output: string) =>
  output.split('\n').filter((line) => line !== '' && !/^(?:\{|ready )/.test(line));

it.each(['SIGTERM', 'SIGINT'] as const)(
  'finishes a slow request on %s, then closes the database and exits with 0',
  async (signal) => {
    const { child, printed, ended, url } = start('normal');
    const idle = connect(Number(new URL(await url()).port), '127.0.0.1').resume();
    await once(idle, 'connect');
    const answer = fetch(`${await url()}/slow`).then((response) => response.text());
    await printed(/handling/);
    child.kill(signal);
    await once(idle, 'close');
    child.stdin!.write('go');
    expect(await answer).toBe('the full answer');
    const { code, output } = await ended;
    expect([code, ownLines(output)]).toEqual([0, ['handling', 'handled', 'database closed']]);
  },
);

it.each([
  ['stuck-handler', /GET \/slow \(Routes\.slow\)/],
  ['stuck-handler-in-order', /GET \/slow \(Routes\.slow\)[^]*database closed/],
])('cuts off a stuck handler, names it, and exits with 1 (%s)', async (mode, named) => {
  const { child, printed, ended, url } = start(mode);
  const answer = fetch(`${await url()}/slow`).catch(() => 'cut off');
  await printed(/handling/);
  child.kill('SIGTERM');
  expect(await answer).toBe('cut off');
  const { code, output } = await ended;
  expect([code, ownLines(output)]).toEqual([1, ['handling', 'database closed']]);
  expect(output).toMatch(named);
});

it('names a stuck destroy hook even with no logger, and exits with 1', async () => {
  const { child, ended, url } = start('stuck-hook');
  await url();
  child.kill('SIGTERM');
  expect(await ended).toEqual({ code: 1, output: expect.stringContaining('Database.close()') });
});

it('exits at once on a second signal', async () => {
  const { child, printed, ended, url } = start('normal');
  const answer = fetch(`${await url()}/slow`).catch(() => 'cut off');
  await printed(/handling/);
  child.kill('SIGINT');
  await printed(/Shutting down/);
  child.kill('SIGINT');
  expect([(await ended).code, await answer]).toEqual([130, 'cut off']);
});

it('exits only when its last app has closed', async () => {
  const { child, printed, ended, url } = start('two-apps');
  const answer = fetch(`${await url()}/slow`).then((response) => response.text());
  await printed(/handling/);
  child.kill('SIGTERM');
  await printed(/database closed/);
  child.stdin!.write('go');
  expect(await answer).toBe('the full answer');
  const { code, output } = await ended;
  expect(code).toBe(0);
  expect(ownLines(output)).toEqual(['handling', 'database closed', 'handled', 'database closed']);
});

it('exits with 1 on a port in use, after destroying what it built', async () => {
  const { port } = new URL(await start('normal').url());
  const { code, output } = await start('normal', port).ended;
  expect(code).toBe(1);
  expect(output).toContain('database closed');
  expect(output).toContain(`Cannot listen on 127.0.0.1:${port}: the port is already in use`);
});
