import { Contender, type Entry } from '../measure/contender.js';
import { sendExactly } from '../measure/load.js';
import { raceCold, type Sample } from '../measure/rounds.js';
import type { Table } from '../results.js';
import type { Settings } from '../settings.js';
import { GET_USER, request } from './request.js';
import { beginSession, sessionEntries, VISIT } from './session.js';

export async function memory(settings: Settings): Promise<Table[]> {
  const { scale, load } = settings;
  const sizes = async (
    id: string,
    title: string,
    unit: string,
    entries: readonly Entry[],
    weigh: (server: Contender, url: string) => Promise<number>,
  ): Promise<Table> => {
    const rows = await raceCold(entries, settings, 1, async (entry): Promise<Sample> => {
      await using server = new Contender(entry, settings, ['--expose-gc']);
      return { value: await weigh(server, await server.hear()) };
    });
    return { id, title, unit, better: 'lower', absolute: true, rows };
  };

  const growth = async (server: Contender, url: string): Promise<number> => {
    await request.check(url);
    let { requests } = await sendExactly(url, GET_USER, 10_000 * scale);
    const before = await server.ask('heap');
    while (requests < 1_000_000 * scale) requests += (await load.run(url, [GET_USER], 1)).requests;
    return ((await server.ask('heap')) - before) / 1e6;
  };

  // A request with no cookie begins a session. The first ones only warm the code up.
  const perSession = async (server: Contender, url: string): Promise<number> => {
    await beginSession(url);
    await sendExactly(url, VISIT, 10_000 * scale);
    const before = await server.ask('heap');
    const { requests } = await sendExactly(url, VISIT, 50_000 * scale);
    return ((await server.ask('heap')) - before) / requests;
  };

  const ours = request.entries.filter(({ name }) => name === 'beanwire');
  return [
    await sizes(
      'memory-growth',
      'Growth of the heap from 10,000 requests to 1,000,000',
      'MB',
      ours,
      growth,
    ),
    await sizes(
      'memory-session',
      'Heap for one idle session, with its counter',
      'bytes',
      sessionEntries(),
      perSession,
    ),
  ];
}
