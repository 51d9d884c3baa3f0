import { describe, expect, it } from 'vitest';
import { hasRedis } from '../../packages/http/test/session/redis-server.js';
import { startShops } from './start-shops.js';

const STRANGER = { user: 'nobody', count: 0 };

for (const store of ['memory', 'Redis']) {
  describe.skipIf(store === 'Redis' && !hasRedis)(`sessions in ${store}`, () => {
    it('count each of 60 parallel increments', async () => {
      const { one, other, begin, events, close } = await startShops(store);
      const cookie = await begin();
      const answers = await Promise.all(
        Array.from({ length: 60 }, (_, index) =>
          (index % 2 ? one : other).send('POST /add', cookie),
        ),
      );
      expect(new Set(answers.map(({ body }) => body.count)).size).toBe(60);
      expect((await other.send('GET /me', cookie)).body.count).toBe(61);
      await close();
      expect(events.filter((event) => event === 'begun')).toHaveLength(1);
    });

    it.each(['/add', '/sign-in'])('stay signed out after a slow %s', async (path) => {
      const { one, other, begin, heard } = await startShops(store);
      const cookie = await begin();
      const slow = one.send(`POST ${path}?slow=1`, cookie);
      await heard('paused');
      const signOut = other.send('POST /sign-out', cookie);
      // On Redis it waits for its turn.
      if (store === 'memory') await signOut;
      one.resume();
      const [late] = await Promise.all([slow, signOut]);
      expect((await other.send('GET /me', cookie)).body).toEqual(STRANGER);
      if (store === 'memory' || path === '/add') expect(late.cookie).toBeUndefined();
    });

    it('show a sign-in to a redirect that is followed at once, and a late request does not undo it', async () => {
      const { one, other, begin } = await startShops(store);
      const old = await begin();
      const { status, cookie } = await one.send('POST /sign-in', old);
      expect([status, cookie === old]).toEqual([303, false]);
      expect((await other.send('GET /me', cookie)).body).toEqual({ user: 'ada', count: 1 });

      expect(await other.send('GET /me', old)).toEqual({ status: 200, body: STRANGER });
      for (const line of ['POST /add', 'POST /sign-in', 'POST /sign-out'])
        expect((await other.send(line, old)).cookie).toBeUndefined();
      expect((await one.send('GET /me', cookie)).body).toEqual({ user: 'ada', count: 1 });
    });

    it('are not locked by an open stream', async () => {
      const { one, other, begin } = await startShops(store);
      const cookie = (await begin())!;
      const reader = (await fetch(`${one.url}/stream`, { headers: { cookie } })).body!.getReader();
      let text = '';
      while (!text.includes('data: 1')) text += Buffer.from((await reader.read()).value).toString();
      expect((await other.send('POST /add', cookie)).body.count).toBe(2);
      expect((await one.send('POST /add', cookie)).body.count).toBe(3);
      await reader.cancel();
    });

    it('take an invented, malformed or oversized cookie for a stranger', async () => {
      const { one, other } = await startShops(store);
      for (const id of [
        'a'.repeat(43),
        '',
        '%E0%A4%A',
        '"',
        '__proto__',
        '*',
        'é',
        'a'.repeat(8000),
      ]) {
        const first = await one.send('POST /add', `sid=${id}`);
        expect(first).toEqual({
          status: 201,
          body: { count: 1 },
          cookie: expect.stringMatching(/^sid=[\w-]{43}$/),
        });
        expect(first.cookie).not.toBe(`sid=${id}`);
        expect((await other.send('GET /me', `sid=${id}`)).body).toEqual(STRANGER);
      }
    });

    it('begin only when a session bean is used', async () => {
      const { one, events, close } = await startShops(store);
      for (const path of ['/unused', '/plain', '/missing'])
        expect((await one.send(`GET ${path}`)).cookie).toBeUndefined();
      await close();
      expect(events).toEqual([]);
    });

    it('run @PreDestroy once at logout, with the other beans of the session', async () => {
      const { one, other, begin, events, heard, close } = await startShops(store);
      const { cookie } = await one.send('POST /sign-in', await begin());
      const answers = await Promise.all(
        [one, other].map((shop) => shop.send('POST /sign-out', cookie)),
      );
      expect(answers.map((answer) => answer.cookie)).toEqual(['sid=', 'sid=']);
      await heard('ada left 1');
      await close();
      expect(events).toEqual(['begun', 'ada left 1']);
    });

    it('run it once at idle expiry, with no further traffic', async () => {
      const { one, begin, events, heard, close } = await startShops(store, { ttl: 2500 });
      const { cookie } = await one.send('POST /sign-in', await begin());
      await heard('ada left 1');
      expect((await one.send('GET /unused', cookie)).status).toBe(200);
      await close();
      expect(events).toEqual(['begun', 'ada left 1']);
    });

    it(`${store === 'memory' ? 'end at' : 'outlive'} shutdown`, async () => {
      const { begin, events, close } = await startShops(store);
      await begin();
      await close();
      expect(events).toEqual(store === 'memory' ? ['begun', 'nobody left 1'] : ['begun']);
    });
  });
}
