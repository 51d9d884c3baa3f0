import { HttpModule } from 'beanwire/http';
import { expect, it } from 'vitest';
import { moduleOf, problemsOf } from '../serve.js';
import { serveShop } from './shop.js';

const setCookie = async ({ send }, headers = {}) =>
  (await send('POST /cart', undefined, headers)).headers['set-cookie'];

it('gives each visitor 256 bits in an HttpOnly, SameSite=Lax cookie, once', async () => {
  const shop = await serveShop();
  expect(await setCookie(shop)).toMatch(/^sid=[\w-]{43}; Path=\/; HttpOnly; SameSite=Lax$/);
  const [one, other] = [await shop.begin(), await shop.begin()];
  expect(one).not.toBe(other);
  expect(await shop.send('POST /cart', `a=1; ${one}; b=%`)).toMatchObject({
    body: { count: 2 },
    cookie: undefined,
  });
  expect(`sid=${(await shop.send('GET /id', one)).text}`).toBe(one);
});

it('marks it Secure over HTTPS, as a trusted proxy reports it', async () => {
  const https = { 'x-forwarded-proto': 'https' };
  expect(await setCookie(await serveShop({ fastify: { trustProxy: true } }), https)).toContain(
    '; Secure',
  );
  expect(await setCookie(await serveShop(), https)).not.toContain('Secure');
});

it.each([{ name: '__Host-sid' }, { sameSite: 'none' }])(
  'marks it Secure where browsers insist: %o',
  async (cookie) => {
    expect(await setCookie(await serveShop({ session: { cookie } }))).toContain('; Secure');
  },
);

it('sets and deletes it with the attributes that were given', async () => {
  const cookie = {
    name: 'shop',
    path: '/a',
    domain: 'example.com',
    sameSite: 'strict',
    maxAge: 60_000,
  };
  const shop = await serveShop({ session: { cookie } });
  const rest = 'Domain=example.com; Path=/a; HttpOnly; SameSite=Strict';
  expect((await setCookie(shop)).replace(/=[\w-]+/, '=ID')).toBe(`shop=ID; Max-Age=60; ${rest}`);
  const { headers } = await shop.send('POST /sign-out', await shop.begin());
  expect(headers['set-cookie']).toBe(`shop=; Max-Age=0; ${rest}`);
});

it.each([
  [{ session: { tll: 1 } }, 'Did you mean'],
  [{ session: { ttl: 0 } }, 'ttl'],
  [{ session: { maxSessions: 1.5 } }, 'maxSessions'],
  [{ session: { store: {} } }, 'a session store'],
  [{ session: { cookie: { name: 'a b' } } }, 'a cookie name'],
  [{ session: { cookie: { path: '/; Secure' } } }, 'a path'],
  [{ session: { cookie: { domain: 'https://example.com' } } }, 'a domain'],
  [{ allowedOrigins: ['https://example.com/'] }, 'with no path'],
  [{ allowedOrigins: ['*'] }, 'allowedOrigins'],
])('refuses the options %j at boot', async (options, words) => {
  expect(await problemsOf({ imports: [HttpModule.forRoot(options as never)] })).toEqual([
    { code: 'INVALID_OPTIONS', message: expect.stringContaining(words) },
  ]);
});

it('refuses session options in a mount', async () => {
  const admin = moduleOf({ imports: [HttpModule.forRoot({ session: {}, allowedOrigins: [] })] });
  const [problem] = await problemsOf({}, { mounts: { '/admin': admin } });
  expect(problem.message).toContain('whole server: session, allowedOrigins');
});
