import { expect, it, vi } from 'vitest';
import { writeRecord, writeState } from '../../src/session/stored/record.js';
import { MemoryStore } from '../../src/session/memory/memory-store.js';
import { serveShop } from './shop.js';

const makeStore = () => new MemoryStore<string>(100, () => {});

it('warns once for each outage of the store that keeps sessions from expiring', async () => {
  const outcomes = ['down', 'down', 'down', 'up', 'down', 'down', 'up'];
  const store = makeStore();
  store.takeExpired = () => {
    if (outcomes.shift() === 'down') throw new Error('down');
    return [];
  };
  const { logs } = await serveShop({ session: { store, ttl: 40 } });
  await vi.waitFor(() => expect(outcomes).toEqual([]), 30_000);
  expect(logs.map(({ message }) => message)).toEqual([
    'Expired sessions cannot be ended for now.',
    'Expired sessions cannot be ended for now.',
  ]);
});

it('starts a bean anew, and says so, if its stored state is not fields', async () => {
  const store = makeStore();
  const id = 'a'.repeat(43);
  const record = writeRecord(new Map([['cart', writeState([1, 2])]]));
  store.create(id, { ttl: 600_000, lockTimeout: 1000 }).save(record);
  const { send, logs, events } = await serveShop({ session: { store } });
  expect((await send('GET /cart', `sid=${id}`)).body).toEqual({ count: 0 });
  expect(events).toEqual(['begun']);
  expect(logs).toEqual([
    { code: 'SESSION_CORRUPT', message: expect.stringContaining('cart is not stored as fields') },
  ]);
});
