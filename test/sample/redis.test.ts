import { join } from 'node:path';
import request from 'supertest';
import { describe, expect, it } from 'vitest';
import { hasRedis, startRedis } from '../../packages/http/test/session/redis-server.js';
import { admin, ADMIN_SETTINGS, startShop, temporaryFolder } from './start-shop.js';

const cookieOf = (response: request.Response) => response.get('Set-Cookie')![0]!.split(';')[0]!;
const addCoffee = (url: string) =>
  request(url).post('/api/cart/items').send({ productId: 'house' });

describe.skipIf(!hasRedis)('the shop on Redis', () => {
  it('serves one session from two processes, and after one of them has gone', async () => {
    const folder = temporaryFolder();
    const settings = { ...ADMIN_SETTINGS, REDIS_URL: `unix://${(await startRedis()).path}` };
    const [one, other] = await Promise.all([
      startShop(settings, folder),
      startShop(settings, folder),
    ]);
    const guest = cookieOf(await addCoffee(one.url).expect(201));
    const cookie = cookieOf(
      await request(one.url)
        .post('/api/account/sign-in')
        .set('Cookie', guest)
        .send(admin)
        .expect(200),
    );

    await Promise.all(
      [one, other, one, other].map(({ url }) => addCoffee(url).set('Cookie', cookie).expect(201)),
    );
    expect(await one.stop()).toBe(0);

    const browser = request.agent(other.url).set('Cookie', cookie);
    await browser.post('/api/orders').send({ payWith: 'voucher' }).expect(402);
    expect((await browser.post('/api/orders').expect(201)).body.lines).toMatchObject([
      { quantity: 5 },
    ]);
    await browser.get('/api/cart').expect(200, { lines: [], total: 0 });
    await browser.get('/admin/overview').expect(200);
    await browser.post('/api/account/sign-out').expect(204);
    await browser.get('/admin/overview').expect(401);
    expect(one.output() + other.output()).not.toMatch(/"level":[456]0/);
  });

  it('shows its catalogue while Redis is down, and has the cart when it is back', async () => {
    const redis = await startRedis();
    const { url } = await startShop({ REDIS_URL: `unix://${redis.path}` });
    const browser = request.agent(url).set('Cookie', cookieOf(await addCoffee(url).expect(201)));

    await redis.stop();
    await browser.get('/api/cart').expect(503);
    await browser.get('/api/products').expect(200);
    await browser.get('/health/ready').expect(503, /Not ready: sessions/);
    await redis.start();

    await expect
      .poll(async () => (await browser.get('/api/cart')).body.total, { timeout: 30_000 })
      .toBe(950);
  });
});

it('refuses to start when nothing answers at REDIS_URL', async () => {
  const REDIS_URL = `unix://${join(temporaryFolder(), 'absent')}`;

  await expect(startShop({ REDIS_URL })).rejects.toThrow(/exited with 1:.*REDIS_URL/s);
});
