import { redisSessionStore, type SessionLease, type SessionStore } from 'beanwire/http';
import { describe, expect, it, vi } from 'vitest';
import { MemoryStore } from '../../src/session/memory/memory-store.js';
import { hasRedis, startRedis } from './redis-server.js';

const LONG = { ttl: 600_000, lockTimeout: 30_000 };
const BRIEF = { ...LONG, ttl: 1 };
const eventually = <T>(check: () => T) => vi.waitFor(check, { timeout: 30_000, interval: 10 });

/** Each gives two ways into the same sessions, as two processes would have. */
async function memory(): Promise<SessionStore[]> {
  const store = new MemoryStore<string>(100, () => {});
  return [store, store];
}
async function redis(options = {}): Promise<SessionStore[]> {
  const { connect } = await startRedis();
  const clients = [await connect(), await connect()];
  return clients.map((client) => redisSessionStore({ client, ...options }));
}

const lease = async (store: SessionStore, id: string, terms = LONG) =>
  (await store.acquire(id, terms)) as SessionLease;

async function read(store: SessionStore, id: string) {
  const found = await store.acquire(id, LONG);
  if (typeof found !== 'object') return found;
  await found.release();
  return found.state;
}

for (const open of [memory, redis]) {
  describe.skipIf(open === redis && !hasRedis)(`the ${open.name} store`, () => {
    it('knows a session from its first save, and gives back the text as it was', async () => {
      const [one, other] = await open();
      const created = one.create('a', LONG);
      expect([created.state, await read(other, 'a'), await other.has('a')]).toEqual([
        undefined,
        undefined,
        false,
      ]);
      await created.save('"\'\r\n\0 ]] 東京');
      expect([await read(other, 'a'), await other.has('a')]).toEqual(['"\'\r\n\0 ]] 東京', true]);
    });

    it('replaces the state at a save, and keeps sessions apart', async () => {
      const [one, other] = await open();
      await one.create('a', LONG).save('1');
      await one.create('b', LONG).save('2');
      await (await lease(other, 'a')).save('3');
      expect([await read(one, 'a'), await read(one, 'b')]).toEqual(['3', '2']);
    });

    it('retires the old id of a session that is renamed', async () => {
      const [one, other] = await open();
      await one.create('a', LONG).save('1');
      const held = await lease(one, 'a');
      held.rename('b');
      await held.save('2');
      expect([await read(other, 'a'), await other.has('a'), await read(other, 'b')]).toEqual([
        'retired',
        false,
        '2',
      ]);
    });

    it('saves a new session under its last name only', async () => {
      const [one, other] = await open();
      const created = one.create('a', LONG);
      created.rename('b');
      await created.save('1');
      expect([await read(other, 'a'), await read(other, 'b')]).toEqual([undefined, '1']);
    });

    it('forgets a session that is removed, and never reports it as expired', async () => {
      const [one, other] = await open();
      await one.create('a', LONG).save('1');
      await (await lease(one, 'a', BRIEF)).remove();
      expect([await read(other, 'a'), await other.takeExpired()]).toEqual([undefined, []]);
    });

    it('lends no expired session, and hands each to one caller', async () => {
      const [one, other] = await open();
      await one.create('a', BRIEF).save('1');
      await one.create('b', LONG).save('2');
      await eventually(async () => expect(await one.has('a')).toBe(false));
      expect(await read(one, 'a')).toBeUndefined();
      const taken = await Promise.all([one, other].map(async (store) => store.takeExpired()));
      expect(taken.flat()).toEqual([{ id: 'a', state: '1' }]);
    });

    it('lets no session expire while it is leased, and restarts its idle time at the save', async () => {
      const [one, other] = await open();
      const terms = { ...LONG, ttl: 1500 };
      await one.create('a', terms).save('1');
      const held = await lease(one, 'a', terms);
      await one.create('clock', terms).save('');
      await eventually(async () =>
        expect(await other.takeExpired()).toEqual([{ id: 'clock', state: '' }]),
      );
      await held.save('1');
      expect(await read(other, 'a')).toBe('1');
    });
  });
}

describe.skipIf(!hasRedis)('a store that lends a session to one at a time', () => {
  it('gives up after lockTimeout, in the same process and in another', async () => {
    const stores = await redis();
    await stores[0].create('a', LONG).save('1');
    const held = await lease(stores[0], 'a');
    for (const store of stores) {
      await expect(store.acquire('a', { ...LONG, lockTimeout: 20 })).rejects.toMatchObject({
        code: 'SESSION_LOCK_TIMEOUT',
      });
    }
    await held.save('2');
    expect(await read(stores[1], 'a')).toBe('2');
  });

  it('renews a lease for as long as it is held', async () => {
    const [one, other] = await redis({ leaseTime: 1500 });
    await one.create('a', LONG).save('1');
    const held = await lease(one, 'a');
    await expect(other.acquire('a', { ...LONG, lockTimeout: 2000 })).rejects.toThrow('lockTimeout');
    await held.save('2');
  });

  it.each(['save', 'rename', 'remove'])('refuses a %s from a lease that was lost', async (act) => {
    const client = await (await startRedis()).connect();
    const [one, other] = [redisSessionStore({ client }), redisSessionStore({ client })];
    await one.create('a', LONG).save('1');
    const stale = await lease(one, 'a');
    await client.del('beanwire:session:lease:a');
    await (await lease(other, 'a')).save('newer');
    if (act === 'rename') stale.rename('b');
    await expect(act === 'remove' ? stale.remove() : stale.save('stale')).rejects.toMatchObject({
      code: 'SESSION_LEASE_LOST',
    });
    expect([await read(one, 'a'), await read(one, 'b')]).toEqual(['newer', undefined]);
  });

  it('goes on after Redis has forgotten its scripts', async () => {
    const client = await (await startRedis()).connect();
    const store = redisSessionStore({ client });
    await store.create('a', LONG).save('1');
    await read(store, 'a');
    await client.scriptFlush();
    expect(await read(store, 'a')).toBe('1');
  });

  it('finds an expired session behind many that were used again', async () => {
    const client = await (await startRedis()).connect();
    const store = redisSessionStore({ client });
    for (let value = 0; value < 250; value++) {
      await store.create(`${value}`, LONG).save('');
      await client.zAdd('beanwire:session:deadlines', { score: 0, value: `${value}` });
    }
    await store.create('a', BRIEF).save('1');
    await eventually(async () => expect(await store.has('a')).toBe(false));
    expect(await store.takeExpired()).toEqual([{ id: 'a', state: '1' }]);
  });

  it('lets another process in while one keeps asking', async () => {
    const [busy, other] = await redis();
    await busy.create('a', LONG).save('waiting');
    const keepAsking = async () => {
      while ((await read(busy, 'a')) === 'waiting');
    };
    const asking = Promise.all([keepAsking(), keepAsking(), keepAsking()]);
    await (await lease(other, 'a')).save('served');
    await asking;
    expect(await read(busy, 'a')).toBe('served');
  });
});
