import { checkOptions } from 'beanwire/extension';
import { TEXT } from '../../option-rules.js';
import type { SessionStore } from '../store.js';
import type { RedisRecords } from './redis-records.js';

/** Options of `redisSessionStore`. */
export interface RedisSessionStoreOptions {
  /** A connected client from `createClient` of the `redis` package. It stays yours to close. */
  client: {
    readonly options?: { readonly keyPrefix?: string | Buffer };
    sendCommand(args: string[], options?: { timeout?: number; typeMapping?: {} }): Promise<unknown>;
    on(event: 'error', listener: () => void): unknown;
    listenerCount(event: 'error'): number;
  };
  /** Begins every key. Different apps on one Redis need different ones. Default `beanwire:session:`. */
  prefix?: string;
  /** How long a process that has died keeps a session from the others, in ms. Default 5,000. */
  leaseTime?: number;
  /** How long to wait for an answer from Redis, in ms. Default 1,000. */
  timeout?: number;
}

const TIME = [
  'a whole number of ms, from 10 to an hour',
  (value: unknown) => Number.isInteger(value) && Number(value) >= 10 && Number(value) <= 3_600_000,
] as const;

/** Keeps sessions in Redis, so that they outlive a process and many processes can serve each. */
export function redisSessionStore(options: RedisSessionStoreOptions): SessionStore {
  checkOptions(
    'redisSessionStore',
    { ...options, client: options?.client ?? null },
    {
      client: ['a client from createClient() of the redis package', isClient],
      prefix: TEXT,
      leaseTime: TIME,
      timeout: TIME,
    },
  );
  // With no listener, a lost connection would end the process. The requests that fail report it.
  if (options.client.listenerCount('error') === 0) options.client.on('error', () => {});

  let records: RedisRecords | undefined;
  const loading = import('./redis-records.js').then(
    (loaded) => (records = new loaded.RedisRecords(options)),
  );
  const use = <R>(call: (loaded: RedisRecords) => Promise<R>): Promise<R> =>
    records ? call(records) : loading.then(call);
  return {
    // Nobody else knows a new id, so there is nothing to lease, and nothing to do before the save.
    create: (id, terms) => ({
      state: undefined,
      rename: (next) => void (id = next),
      save: (state) => use((loaded) => loaded.insert(id, state, terms)),
      release() {},
      remove() {},
    }),
    acquire: (id, terms) => use((loaded) => loaded.acquire(id, terms)),
    has: (id) => use((loaded) => loaded.has(id)),
    takeExpired: () => use((loaded) => loaded.takeExpired()),
  };
}

/** A cluster and a sentinel have a `sendCommand` too, which takes other arguments. */
function isClient(value: unknown): boolean {
  const client = Object(value) as Record<string, unknown>;
  const isGroup = 'masters' in client || 'getMasterNode' in client;
  return (
    !isGroup &&
    ['sendCommand', 'on', 'listenerCount'].every((key) => typeof client[key] === 'function')
  );
}
