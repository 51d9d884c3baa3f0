import { Contender, type Entry } from '../measure/contender.js';
import { raceCold, type Sample } from '../measure/rounds.js';
import { expectJson, send } from '../measure/throughput.js';
import type { Table } from '../results.js';
import type { Settings } from '../settings.js';

const ENTRIES: Entry[] = [
  { name: 'Fastify', program: 'startup/fastify' },
  { name: 'beanwire', program: 'startup/beanwire' },
  { name: 'Fastify, logger on', program: 'startup/fastify', args: ['--logger'] },
  { name: 'beanwire, logger on', program: 'startup/beanwire', args: ['--logger'] },
  { name: 'NestJS', program: 'startup/nest' },
];

export async function startup(settings: Settings): Promise<Table[]> {
  const time = async (entry: Entry): Promise<Sample> => {
    const start = performance.now();
    await using server = new Contender(entry, settings);
    const response = await send(await server.hear(), { method: 'GET', path: '/orders/7' });
    const value = performance.now() - start;
    await expectJson(response, 200, { orders: 'read' });
    return { value, cpu: (await server.ask('cpu')) / 1000 };
  };
  // An untimed round brings every file into the system's cache.
  if (settings.warmUpRounds > 0) await raceCold(ENTRIES, settings, 1, time);
  const rows = await raceCold(ENTRIES, settings, 2 * settings.coldRounds, time);
  const title = 'From process start to the first response, with ten routes';
  return [{ id: 'startup', title, unit: 'ms', cpuUnit: 'ms', better: 'lower', rows }];
}
