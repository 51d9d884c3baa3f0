import { Inject, RequestScope, unwrap } from 'beanwire';
import { Controller, Get, redisSessionStore, Req } from 'beanwire/http';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { survivors } from '../../../core/test/running/survivors.js';
import { gate } from '../serve.js';
import { hasRedis, startRedis } from './redis-server.js';
import { serveShop } from './shop.js';

/** GET /watch notes its request, its request bean and its cart, then waits for `pause`. */
async function serveWatched(session, pause?: Promise<unknown>) {
  const requests: WeakRef<object>[] = [];
  const carts: WeakRef<object>[] = [];
  const shop = await serveShop({ session }, (Cart) => {
    @Controller()
    @RequestScope()
    class Watched {
      constructor(@Inject(Cart) readonly cart) {}
      @Get('watch') async watch(@Req() request) {
        requests.push(new WeakRef(request), new WeakRef(this));
        carts.push(new WeakRef(unwrap(this.cart)));
        await pause;
        return `count ${++this.cart.count}.`;
      }
    }
    return { controllers: [Watched] };
  });
  return { ...shop, requests, carts };
}

function fakeDate() {
  vi.useFakeTimers({ toFake: ['Date'] });
  onTestFinished(() => void vi.useRealTimers());
  return (ms: number) => vi.setSystemTime(Date.now() + ms);
}

it('evicts the least recently used session, and runs its hooks', async () => {
  const { send, begin, events } = await serveShop({ session: { maxSessions: 2 } });
  const [first, second] = [await begin(), await begin()];
  await send('POST /cart', first);
  await begin();
  expect(events.filter((event) => event !== 'begun')).toEqual(['ended with 1']);
  expect((await send('GET /cart', first)).body.count).toBe(2);
  expect((await send('GET /cart', second)).body.count).toBe(0);
});

it('destroys an evicted session only after the request that is using it', async () => {
  const pause = gate();
  const { send, begin, events, carts } = await serveWatched({ maxSessions: 1 }, pause.opened);
  const cookie = await begin();
  const slow = send('GET /watch', cookie);
  await vi.waitFor(() => expect(carts).toHaveLength(1), 30_000);
  await begin();
  expect(events).toEqual(['begun', 'begun']);
  pause.open();
  await slow;
  await vi.waitFor(() => expect(events.at(-1)).toBe('ended with 2'), 30_000);
  expect((await send('GET /cart', cookie)).body.count).toBe(0);
});

it('ends a session after 30 idle minutes, counted from its last use', async () => {
  const advance = fakeDate();
  const { send, begin } = await serveShop();
  const cookie = await begin();
  for (const [minutes, count] of [
    [29, 1],
    [29, 1],
    [30, 0],
  ]) {
    advance(minutes * 60_000);
    expect((await send('GET /cart', cookie)).body.count).toBe(count);
  }
});

it('gives an old id no cookie for 30 s, and then takes it for a stranger', async () => {
  const advance = fakeDate();
  const { send, begin } = await serveShop();
  const old = await begin();
  await send('POST /sign-in', old);
  advance(29_999);
  expect((await send('POST /cart', old)).cookie).toBeUndefined();
  advance(1);
  expect((await send('POST /cart', old)).cookie).toMatch(/^sid=./);
});

it('keeps maxSessions carts after ten times as many visitors', async () => {
  const { send, carts, events } = await serveWatched({ maxSessions: 20 });
  for (let visitor = 0; visitor < 200; visitor++) await send('GET /watch');
  expect(await survivors(carts)).toBe(20);
  expect(events.filter((event) => event !== 'begun')).toHaveLength(180);
});

for (const store of ['memory', 'Redis']) {
  describe.skipIf(store === 'Redis' && !hasRedis)(`with sessions in ${store}`, () => {
    it('finished requests are collected, the first too, while their socket stays open', async () => {
      const client = store === 'Redis' && (await (await startRedis()).connect());
      const { open, requests, carts } = await serveWatched(
        client ? { store: redisSessionStore({ client }) } : {},
      );
      const { socket, until } = await open();
      socket.write('GET /watch HTTP/1.1\r\nHost: a\r\n\r\n');
      const [cookie] = /sid=[\w-]+/.exec(await until('count 1.'))!;
      socket.write(`GET /watch HTTP/1.1\r\nHost: a\r\nCookie: ${cookie}\r\n\r\n`);
      await until('count 2.');
      await vi.waitFor(async () => expect(await survivors(requests)).toBe(0), 10_000);
      expect([requests.length, await survivors(carts), socket.destroyed]).toEqual([
        4,
        client ? 0 : 2,
        false,
      ]);
    });
  });
}
