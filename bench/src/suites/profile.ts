import type { Profiler } from 'node:inspector';
import { Contender } from '../measure/contender.js';
import { OWNERS, sharesOf } from '../measure/profile.js';
import type { Route } from '../measure/throughput.js';
import type { Table } from '../results.js';
import type { Settings } from '../settings.js';
import { pipeline } from './pipeline.js';
import { request } from './request.js';

const SECONDS = 5;

/** Where a beanwire server's time goes. */
export async function profile(settings: Settings): Promise<Table[]> {
  if (settings.only?.includes('beanwire') === false) return [];
  const tables: Table[] = [];
  for (const route of [request, pipeline]) {
    const launches: Record<string, number>[] = [];
    while (launches.length < settings.launches)
      launches.push(sharesOf(await record(route, settings)));
    tables.push({
      id: `${route.id}-profile`,
      title: route.title,
      unit: '% of the time',
      better: 'lower',
      absolute: true,
      partsOf: 'beanwire',
      rows: Object.entries(OWNERS).map(([owner, name]) => ({
        name,
        samples: launches.map((shares) => shares[owner]!),
        cpu: [],
      })),
    });
  }
  return tables;
}

async function record(route: Route, settings: Settings): Promise<Profiler.Profile> {
  const { load, warmUpRounds, scale } = settings;
  const entry = route.entries.find(({ name }) => name === 'beanwire')!;
  await using server = new Contender(entry, settings);
  const url = await server.hear<string>();
  const calls = await route.check(url);
  for (let round = 0; round < warmUpRounds; round++) await load.run(url, calls, 0.2);
  // Pinned only now, so that the profiler's thread is not.
  await server.ask('start profile');
  server.pin();
  await load.run(url, calls, Math.ceil(SECONDS * scale));
  return await server.ask<Profiler.Profile>('stop profile');
}
