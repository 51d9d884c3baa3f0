import { describe, expect, it, vi } from 'vitest';
import { hasRedis } from '../../packages/http/test/session/redis-server.js';
import { startShops } from './start-shops.js';

describe.skipIf(!hasRedis)('sessions in Redis', () => {
  it('are free again one lease period after their holder was killed, without its change', async () => {
    const { one, other, redis, begin, heard } = await startShops('Redis', { leaseTime: 1000 });
    const cookie = (await begin())!;
    const doomed = one.send('POST /add?slow=1', cookie).catch(() => 'cut off');
    await heard('paused');
    await one.stop('SIGKILL');
    const left = await (await redis.connect()).pTTL(`beanwire:session:lease:${cookie.slice(4)}`);
    expect(left).toBeLessThanOrEqual(1000);
    expect((await other.send('POST /add', cookie)).body).toEqual({ count: 2 });
    expect(await doomed).toBe('cut off');
  });

  it('answer 503 after lockTimeout', async () => {
    const { one, other, begin, heard } = await startShops('Redis', { lockTimeout: 50 });
    const cookie = await begin();
    const slow = one.send('POST /add?slow=1', cookie);
    await heard('paused');
    for (const shop of [one, other])
      expect((await shop.send('POST /add', cookie)).status).toBe(503);
    one.resume();
    expect((await slow).body).toEqual({ count: 2 });
  });

  // Neither a lease nor a wait ends by itself here, so only the timeout of a command can answer.
  const PATIENT = { leaseTime: 3_600_000, lockTimeout: 3_600_000 };

  it.each([
    ['stop', 'start'],
    ['freeze', 'thaw'],
  ] as const)(
    'answer 503 after a %s, spare other routes, and resume after a %s',
    async (halt, resume) => {
      const { one, other, redis, begin } = await startShops('Redis', PATIENT);
      const cookie = await begin();
      await redis[halt]();
      const refused = await Promise.all([
        ...Array.from({ length: 100 }, () => one.send('POST /add', cookie)),
        other.send('GET /me', cookie),
        other.send('POST /add'),
      ]);
      for (const answer of refused)
        expect(answer).toMatchObject({ status: 503, cookie: undefined });
      expect((await one.send('GET /plain', cookie)).status).toBe(200);

      await redis[resume]();
      for (const shop of [one, other]) {
        await vi.waitFor(
          async () => expect((await shop.send('GET /me', cookie)).body.count).toBe(1),
          30_000,
        );
      }
    },
  );

  it('answer 503, and not success, if Redis stops before the save', async () => {
    const { one, redis, begin, heard } = await startShops('Redis');
    const slow = one.send('POST /sign-in?slow=1', await begin());
    await heard('paused');
    await redis.stop();
    one.resume();
    expect(await slow).toMatchObject({ status: 503, cookie: undefined });
  });
});
