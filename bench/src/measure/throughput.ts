import assert from 'node:assert/strict';
import type { Table } from '../results.js';
import type { Settings } from '../settings.js';
import type { Entry } from './contender.js';
import type { Call } from './load.js';
import { raceWarm } from './rounds.js';

export interface Route {
  readonly id: string;
  readonly title: string;
  readonly entries: readonly Entry[];
  /** Checks a server's answers, and gives the calls to load it with. */
  check(url: string): Promise<Call[]>;
}

/** Short, because a shared machine changes its speed, and a round's contenders must meet the same. */
const ROUND_SECONDS = 0.2;

export async function measureThroughput(route: Route, settings: Settings): Promise<Table> {
  const rows = await raceWarm(route.entries, settings, async (server) => {
    const url = await server.hear<string>();
    const calls = await route.check(url);
    return async () => {
      const before = await server.ask('cpu');
      const { requests, seconds } = await settings.load.run(url, calls, ROUND_SECONDS);
      return { value: requests / seconds, cpu: ((await server.ask('cpu')) - before) / requests };
    };
  });
  return {
    id: route.id,
    title: route.title,
    unit: 'requests/s',
    cpuUnit: 'µs',
    better: 'higher',
    rows,
  };
}

export function send(url: string, { path, ...init }: Call): Promise<Response> {
  return fetch(url + path, init);
}

/** Every contender must give the same status, type and bytes. */
export async function expectJson(response: Response, status: number, body: object): Promise<void> {
  assert.deepEqual(
    [response.status, response.headers.get('content-type'), await response.text()],
    [status, 'application/json; charset=utf-8', JSON.stringify(body)],
  );
}
