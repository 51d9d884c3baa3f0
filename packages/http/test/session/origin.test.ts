import { expect, it } from 'vitest';
import { serveShop } from './shop.js';

const FRIEND = 'https://app.example.com';
const OTHER = 'https://other.example';

it.each([
  [{}, 201],
  [{ 'sec-fetch-site': 'same-origin', origin: 'https://behind-a-proxy.example' }, 201],
  [{ 'sec-fetch-site': 'none' }, 201],
  [{ 'sec-fetch-site': 'cross-site', origin: FRIEND }, 201],
  [{ origin: FRIEND }, 201],
  [{ 'sec-fetch-site': 'cross-site', origin: OTHER }, 403],
  [{ 'sec-fetch-site': 'same-site', origin: 'https://blog.example.com' }, 403],
  [{ 'sec-fetch-site': 'cross-site' }, 403],
  [{ origin: OTHER }, 403],
  [{ origin: `${FRIEND}.other.example` }, 403],
  [{ origin: 'null' }, 403],
  [{ origin: 'http://127.0.0.1:1' }, 403],
])('answers a POST with %j with %i', async (headers, status) => {
  const { send, begin } = await serveShop({ allowedOrigins: [FRIEND] });
  const cookie = await begin();
  expect((await send('POST /cart', cookie, headers)).status).toBe(status);
  expect((await send('GET /cart', cookie)).body.count).toBe(status === 403 ? 1 : 2);
});

it('knows its own origin by the Host header, and no longer over HTTP once it has HTTPS', async () => {
  const { send, url } = await serveShop({ fastify: { trustProxy: true } });
  expect((await send('POST /cart', undefined, { origin: url })).status).toBe(201);
  const overHttps = { origin: url, 'x-forwarded-proto': 'https' };
  expect((await send('POST /cart', undefined, overHttps)).status).toBe(403);
});

it('refuses a foreign sign-in by a visitor who has no session yet, and names the option', async () => {
  const { send } = await serveShop();
  expect(await send('POST /sign-in', undefined, { origin: OTHER })).toMatchObject({
    status: 403,
    cookie: undefined,
    body: { detail: expect.stringContaining('allowedOrigins') },
  });
});

it('lets any origin read, and use a route that cannot reach a session', async () => {
  const { send } = await serveShop();
  expect((await send('GET /cart', undefined, { origin: OTHER })).status).toBe(200);
  expect((await send('POST /plain', undefined, { origin: OTHER })).status).toBe(201);
});
