import assert from 'node:assert/strict';
import type { Table } from '../results.js';
import type { Settings } from '../settings.js';
import type { Contender, Entry } from './contender.js';
import type { Call } from './load.js';
import { raceWarm, type Sample } from './rounds.js';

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
    const time = await serverTimer(server, route, settings);
    return () => time(ROUND_SECONDS);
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

/** Checks a server, and gives a timer of its requests a second, and of its CPU time for each. */
export async function serverTimer(
  server: Contender,
  route: Route,
  { load }: Settings,
): Promise<(seconds: number) => Promise<Required<Sample>>> {
  const url = await server.hear<string>();
  const calls = await route.check(url);
  return async (duration) => {
    const before = await server.ask('cpu');
    const { requests, seconds } = await load.run(url, calls, duration);
    return { value: requests / seconds, cpu: ((await server.ask('cpu')) - before) / requests };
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
