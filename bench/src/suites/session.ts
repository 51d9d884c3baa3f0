import { Contender, type Entry } from '../measure/contender.js';
import { CONNECTIONS, type Call } from '../measure/load.js';
import { countRoundTrips, hasRedis, startRedis, type Redis } from '../measure/redis.js';
import { raceCold } from '../measure/rounds.js';
import { expectJson, measureThroughput, send } from '../measure/throughput.js';
import type { Table } from '../results.js';
import type { Settings } from '../settings.js';

export const VISIT: Call = { method: 'GET', path: '/visits' };

export function sessionEntries(redis?: Redis): Entry[] {
  const args = redis && [`redis://127.0.0.1:${redis.port}`];
  return [
    { name: '@fastify/session', program: 'session/fastify-session', args },
    { name: 'beanwire', program: 'session/beanwire', args },
  ];
}

export async function session(settings: Settings): Promise<Table[]> {
  const race = (id: string, title: string, redis?: Redis): Promise<Table> =>
    measureThroughput({ id, title, entries: sessionEntries(redis), check }, settings);
  const tables = [await race('session-memory', 'A session route, in memory')];
  if (!hasRedis()) {
    console.warn('\nThere is no redis-server on the PATH, so sessions on Redis are not measured.');
    return tables;
  }
  await using redis = await startRedis();
  return [
    ...tables,
    await race('session-redis', 'A session route, on Redis', redis),
    await roundTrips(redis, settings),
  ];
}

/** Many more sessions than connections, used in rotation, so that requests seldom share one. */
async function check(url: string): Promise<Call[]> {
  const calls: Call[] = [];
  for (let batch = 0; batch < 10; batch++)
    calls.push(
      ...(await Promise.all(Array.from({ length: CONNECTIONS }, () => beginSession(url)))),
    );
  return calls;
}

/** Gives the call that continues the new session. */
export async function beginSession(url: string): Promise<Call> {
  const first = await send(url, VISIT);
  await expectJson(first, 200, { visits: 1 });
  const again = { ...VISIT, headers: { cookie: first.headers.getSetCookie()[0]!.split(';')[0]! } };
  await expectJson(await send(url, again), 200, { visits: 2 });
  return again;
}

async function roundTrips(redis: Redis, settings: Settings): Promise<Table> {
  const requests = 100;
  await using relay = await countRoundTrips(redis);
  const rows = await raceCold(sessionEntries(relay), settings, 1, async (entry) => {
    await using server = new Contender(entry, settings);
    const url = await server.hear<string>();
    const again = await beginSession(url);
    const before = relay.trips;
    for (let visits = 3; visits < 3 + requests; visits++)
      await expectJson(await send(url, again), 200, { visits });
    return { value: (relay.trips - before) / requests };
  });
  const title = 'Round trips to Redis for one uncontended request';
  return { id: 'session-trips', title, unit: 'round trips', better: 'lower', absolute: true, rows };
}
