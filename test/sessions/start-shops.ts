import { transformFileSync } from '@swc/core';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { expect, onTestFinished, vi } from 'vitest';
import { startRedis } from '../../packages/http/test/session/redis-server.js';

const here = fileURLToPath(new URL('.', import.meta.url));
const { code } = transformFileSync(`${here}fixtures/shop.ts`, {
  jsc: {
    target: 'es2022',
    parser: { syntax: 'typescript', decorators: true },
    transform: { legacyDecorator: true, decoratorMetadata: true },
  },
});

async function startShop(options: object, events: string[]) {
  const args = ['--input-type=module', '--eval', code, '-', JSON.stringify(options)];
  const child = spawn(process.execPath, args, {
    cwd: here,
    stdio: ['ignore', 'inherit', 'inherit', 'ipc'],
  });
  const closed = once(child, 'close');
  const stop = async (signal: NodeJS.Signals) => (child.kill(signal), (await closed)[0]);
  onTestFinished(() => stop('SIGKILL'));
  const [url] = await Promise.race([once(child, 'message'), closed]);
  expect(url).toMatch(/^http/);
  child.on('message', (event: string) => events.push(event));

  /** `line` is a method and a path. The answer's `cookie` is the one that it set. */
  async function send(line: string, cookie?: string) {
    const [method, path] = line.split(' ');
    const response = await fetch(url + path, {
      method,
      redirect: 'manual',
      headers: cookie ? { cookie } : {},
    });
    const text = await response.text();
    const { status, headers } = response;
    return {
      status,
      body: text && JSON.parse(text),
      cookie: headers.get('set-cookie')?.split(';')[0],
    };
  }
  return { url, send, stop, resume: () => child.send('resume') };
}

/** One process with its sessions in memory, as both `one` and `other`, or two on one Redis. */
export async function startShops(store: string, options = {}) {
  const events: string[] = [];
  const redis = store === 'Redis' ? await startRedis() : undefined;
  const start = () => startShop({ ...options, redis: redis?.path }, events);
  const [one, other = one] = await Promise.all(redis ? [start(), start()] : [start()]);
  return {
    one,
    other,
    redis: redis!,
    events,
    begin: async () => (await one.send('POST /add')).cookie,
    heard: (event: string) => vi.waitFor(() => expect(events).toContain(event), 30_000),
    /** Shuts every process down, so that no event is still to come. */
    close: async () => {
      for (const shop of new Set([one, other])) expect(await shop.stop('SIGTERM')).toBe(0);
    },
  };
}
