import { execFile } from 'node:child_process';
import { on, once } from 'node:events';
import { promisify } from 'node:util';
import request from 'supertest';
import { expect, it } from 'vitest';
import { WebSocket } from 'ws';
import { admin, ADMIN_SETTINGS, startShop, temporaryFolder } from './start-shop.js';

async function shopperWith(url: string, productId: string) {
  const shopper = request.agent(url);
  await shopper.post('/api/cart/items').send({ productId }).expect(201);
  return shopper;
}

async function overview(url: string) {
  const browser = request.agent(url);
  await browser.post('/api/account/sign-in').send(admin).expect(200);
  return (await browser.get('/admin/overview').expect(200)).body;
}

it('serves its page, its health and its API description, and warns of nothing', async () => {
  const shop = await startShop();

  await request(shop.url)
    .get('/')
    .expect('content-type', /html/)
    .expect(200, /Bean &amp; Wire/);
  await request(shop.url).get('/assets/..%2Ftsconfig.json').expect(404);
  await request(shop.url)
    .get('/health/ready')
    .expect(200, { status: 'up', checks: { database: 'up', sessions: 'up' } });
  const { body } = await request(shop.url).get('/openapi.json').expect(200);

  expect(body.paths['/api/orders']).toHaveProperty('post');
  expect(await shop.stop()).toBe(0);
  expect(shop.output()).not.toMatch(/"level":[456]0/);
});

it('keeps accounts, orders and stock through a crash and a restart', async () => {
  const folder = temporaryFolder();
  const customer = { name: 'Customer', email: 'customer@example.com', password: 'long enough' };
  const first = await startShop(ADMIN_SETTINGS, folder);
  const before = await shopperWith(first.url, 'geisha');
  await before.post('/api/account/sign-up').send(customer).expect(201);
  const { body: order } = await before.post('/api/orders').expect(201);
  await first.stop('SIGKILL');

  const { url } = await startShop(ADMIN_SETTINGS, folder);

  const after = request.agent(url);
  await after.post('/api/account/sign-in').send(customer).expect(200);
  await after.get('/api/orders').expect(200, [order]);
  expect((await overview(url)).products.at(-1)).toMatchObject({ id: 'geisha', stock: 4 });
});

it('sells five bags to five of twenty buyers, across two processes on one file', async () => {
  const folder = temporaryFolder();
  const shops = await Promise.all([startShop(ADMIN_SETTINGS, folder), startShop({}, folder)]);
  const buyers = await Promise.all(
    Array.from({ length: 20 }, (_, i) => shopperWith(shops[i % 2]!.url, 'geisha')),
  );

  const answers = await Promise.all(buyers.map((buyer) => buyer.post('/api/orders')));

  expect(answers.filter(({ status }) => status === 201)).toHaveLength(5);
  expect(answers.filter(({ status }) => status === 409)).toHaveLength(15);
  const { products, orders } = await overview(shops[0].url);
  expect(products.at(-1)).toMatchObject({ id: 'geisha', stock: 0 });
  expect(orders).toHaveLength(5);
});

it('finishes the checkouts under way at SIGTERM, saves their trails, and exits with 0', async () => {
  const folder = temporaryFolder();
  const shop = await startShop({}, folder);
  const buyers = await Promise.all(
    Array.from({ length: 30 }, () => shopperWith(shop.url, 'house')),
  );
  const feed = new WebSocket(`${shop.url.replace('http', 'ws')}/feed`);
  const feedClosed = once(feed, 'close');
  const frames = on(feed, 'message');
  await frames.next();

  // Payments take turns, so at the first sale the others are still waiting for theirs.
  const checkouts = Promise.allSettled(
    buyers.map((buyer) => buyer.post('/api/orders').expect(201)),
  );
  const { value: sale } = await frames.next();
  expect(await shop.stop()).toBe(0);

  expect(JSON.parse(String(sale[0]))).toMatchObject({ event: 'sale', data: { buyer: 'A guest' } });
  expect((await feedClosed)[0]).toBe(1001);
  expect(shop.output()).not.toMatch(/"level":[56]0/);
  // One that had not arrived yet may be turned away, but none is charged without being told.
  const paid = (await checkouts).filter(({ status }) => status === 'fulfilled');
  const { orders, audit } = await overview((await startShop(ADMIN_SETTINGS, folder)).url);
  expect(orders).toHaveLength(paid.length);
  expect(
    audit.filter((entry: { message: string }) => entry.message.endsWith('placed')),
  ).toHaveLength(paid.length);
});

it.each([
  [{ PORT: 'eighty' }, 'PORT'],
  [{ PORT: '' }, 'PORT'],
  [{ ADMIN_EMAIL: admin.email }, 'Set both ADMIN_EMAIL and ADMIN_PASSWORD'],
  [{ ...ADMIN_SETTINGS, ADMIN_PASSWORD: 'admin' }, 'ADMIN_PASSWORD'],
  [{ REDIS_URL: 'localhost' }, 'REDIS_URL'],
  [{ DATABASE_FILE: '.' }, 'DATABASE_FILE'],
])('refuses to start with %j, and says why', async (settings, reason) => {
  await expect(startShop(settings)).rejects.toThrow(new RegExp(`exited with 1:.*${reason}`, 's'));
});

it.each(['users', 'groups'])('loads its cycle with the %s service first', async (name) => {
  const file = new URL(`../../apps/sample/dist/users/${name}.service.js`, import.meta.url);
  const script = `import('${file.href}').then((it) => console.log(Object.keys(it).join()))`;

  const { stdout } = await promisify(execFile)(process.execPath, ['-e', script]);

  expect(stdout.trim().toLowerCase()).toBe(`${name}service`);
});
