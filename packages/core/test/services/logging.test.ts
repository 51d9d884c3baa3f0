import { createContainer, Injectable, Logger, Module, type Provider } from 'beanwire';
import { makePlan, RUNTIME } from 'beanwire/extension';
import { expect, it } from 'vitest';

@Module()
class App {}

@Injectable()
class Mailer {
  constructor(readonly log: Logger) {}
}

async function boot(providers: Provider[] = [Mailer]) {
  const lines: Record<string, unknown>[] = [];
  const streamWrite = (line: string) => (lines.push(JSON.parse(line)), '');
  const logger = { base: null, timestamp: false, hooks: { streamWrite } };
  const container = await createContainer({ module: App, providers }, { logger });
  return { container, lines, log: container.get(Mailer).log };
}

it("writes the consumer's name, and the id of whichever request is current", async () => {
  const { container, lines, log } = await boot();
  const runtime = container.get(RUNTIME);
  log.info('sent %d', 2);
  log.debug('below the level');
  for (const id of ['a', 'b']) {
    const scope = Object.assign(runtime.openScope('request'), { id });
    runtime.enter(scope, () => log.child({ to: 'x' }).warn({ tries: 1 }, 'slow'));
  }
  await container.close();
  expect(lines).toEqual([
    { level: 30, bean: 'mailer', msg: 'sent 2' },
    { level: 40, bean: 'mailer', reqId: 'a', to: 'x', tries: 1, msg: 'slow' },
    { level: 40, bean: 'mailer', reqId: 'b', to: 'x', tries: 1, msg: 'slow' },
  ]);
});

it('logs an error with its stack', async () => {
  const { lines, log } = await boot();
  log.error(new RangeError('no'));
  expect(lines).toMatchObject([
    { msg: 'no', err: { type: 'RangeError', stack: expect.any(String) } },
  ]);
});

it.each([
  { headers: { cookie: 's3cret', host: 'kept' } },
  { res: { headers: { 'Set-Cookie': ['a=s3cret'], host: 'kept' } } },
  { err: Object.assign(new Error('kept'), { config: { headers: { Authorization: 's3cret' } } }) },
  { rawHeaders: ['Host', 'kept', 'Proxy-Authorization', 's3cret'] },
  { head: 'GET / HTTP/1.1\r\nCookie: a=s3cret\r\nHost: kept\r\n' },
])('hides credentials at any depth: case %#', async (fields) => {
  const { lines, log } = await boot();
  log.info(fields);
  expect(JSON.stringify(lines)).not.toContain('s3cret');
  expect(JSON.stringify(lines)).toContain('kept');
});

it('leaves a message about cookies alone', async () => {
  const { lines, log } = await boot();
  log.info('Authorization: no cookie');
  expect(lines[0]!.msg).toBe('Authorization: no cookie');
});

it("gives way to the app's own Logger", async () => {
  const own = {};
  expect((await boot([Mailer, { provide: Logger, useValue: own }])).log).toBe(own);
});

it('needs the current scopes only in an app that injects it', () => {
  expect(makePlan([App]).usesScopes).toBe(false);
  expect(makePlan([{ module: App, providers: [Mailer] }]).usesScopes).toBe(true);
});
