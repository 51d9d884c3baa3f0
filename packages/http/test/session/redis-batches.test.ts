import { Inject } from 'beanwire';
import { Controller, Post, redisSessionStore, type SessionLease } from 'beanwire/http';
import { describe, expect, it, vi } from 'vitest';
import { hasRedis, startRedis } from './redis-server.js';
import { serveShop } from './shop.js';

const TERMS = { ttl: 600_000, lockTimeout: 30_000 };

/** A store with `count` sessions. Each one's id is its number, and so is its state. */
async function storeOf(count: number, options = {}) {
  const redis = await startRedis();
  const client = await redis.connect();
  const store = redisSessionStore({ client, ...options });
  const ids = Array.from({ length: count }, (_, index) => String(index));
  await Promise.all(ids.map(async (id) => store.create(id, TERMS).save(id)));
  const lease = async (id: string) => (await store.acquire(id, TERMS)) as SessionLease;
  const stored = () => client.mGet(ids.map((id) => `beanwire:session:record:${id}`));
  return { redis, client, ids, lease, stored };
}

const outcomes = async (calls: unknown[]) =>
  (await Promise.allSettled(calls)).map((result) =>
    result.status === 'fulfilled' ? 'done' : (result.reason.code ?? result.reason.message),
  );

describe.skipIf(!hasRedis)('sessions that are used in the same turn', () => {
  it('share one command to lease and one to save, and keep their own states', async () => {
    const { client, ids, lease, stored } = await storeOf(8);
    const sent = vi.spyOn(client, 'sendCommand');
    const leases = await Promise.all(ids.map(lease));
    await Promise.all(leases.map(async (one) => one.save(`${one.state}+`)));
    expect(sent).toHaveBeenCalledTimes(2);
    expect(await stored()).toEqual(ids.map((id) => `${id}+`));
  });

  it('are split over several commands when they are large', async () => {
    const { client, ids, lease, stored } = await storeOf(10);
    const leases = await Promise.all(ids.map(lease));
    const sent = vi.spyOn(client, 'sendCommand');
    await Promise.all(leases.map(async (one) => one.save(one.state!.repeat(2000))));
    expect(sent).toHaveBeenCalledTimes(5);
    expect(await stored()).toEqual(ids.map((id) => id.repeat(2000)));
  });

  it('are leased although one of them is broken, and one is unknown', async () => {
    const { client, lease } = await storeOf(2);
    await client.lPush('beanwire:session:record:list', 'no record');
    const leases = ['0', 'list', 'unknown', '1'].map(lease);
    expect((await outcomes(leases))[1]).toContain('WRONGTYPE');
    expect([(await leases[0]).state, await leases[2], (await leases[3]).state]).toEqual([
      '0',
      undefined,
      '1',
    ]);
  });

  it('are saved although one of them has lost its lease', async () => {
    const { client, ids, lease, stored } = await storeOf(3);
    const leases = await Promise.all(ids.map(lease));
    await client.del('beanwire:session:lease:1');
    expect(await outcomes(leases.map((one) => one.save('')))).toEqual([
      'done',
      'SESSION_LEASE_LOST',
      'done',
    ]);
    expect(await stored()).toEqual(['', '1', '']);
  });

  it('all fail when Redis is full', async () => {
    const { client, ids, lease, stored } = await storeOf(3);
    const leases = await Promise.all(ids.map(lease));
    await client.configSet('maxmemory', '1');
    expect(await outcomes(leases.map((one) => one.save('new')))).toEqual(
      ids.map(() => expect.stringContaining('OOM')),
    );
    expect(await stored()).toEqual(ids);
  });

  it('are all free again if Redis leases them after they were given up on', async () => {
    const { redis, ids, lease } = await storeOf(3, { timeout: 500, leaseTime: 3_600_000 });
    redis.freeze();
    expect(await outcomes(ids.map(lease))).toEqual(ids.map(() => 'SESSION_UNAVAILABLE'));
    redis.thaw();
    expect((await Promise.all(ids.map(lease))).map(({ state }) => state)).toEqual(ids);
  });

  it('are saved when a shutdown cuts their requests off, and the client closes next', async () => {
    const { connect } = await startRedis();
    const client = await connect();
    let stuck = 0;
    const options = { shutdownTimeout: 50, session: { store: redisSessionStore({ client }) } };
    const { app, begin, send } = await serveShop(options, (Cart) => {
      @Controller()
      class Stuck {
        constructor(@Inject(Cart) private readonly cart) {}
        @Post('stuck') add() {
          this.cart.count++;
          stuck++;
          return new Promise(() => {});
        }
      }
      return { controllers: [Stuck] };
    });
    const cookies = [await begin(), await begin()];
    const cutOff = Promise.allSettled(cookies.map((cookie) => send('POST /stuck', cookie)));
    await vi.waitFor(() => expect(stuck).toBe(2), { timeout: 30_000 });
    await expect(app.close()).rejects.toThrow('cut off');
    await client.close();
    await cutOff;

    const next = await serveShop({
      session: { store: redisSessionStore({ client: await connect() }) },
    });
    for (const cookie of cookies)
      expect((await next.send('GET /cart', cookie)).body).toEqual({ count: 2 });
  });
});
