import { countInstructions, hasCallgrind } from '../measure/callgrind.js';
import type { Entry } from '../measure/contender.js';
import { raceCold } from '../measure/rounds.js';
import type { Route } from '../measure/throughput.js';
import type { Table } from '../results.js';
import type { Settings } from '../settings.js';
import { pipeline } from './pipeline.js';
import { request } from './request.js';
import { singleton } from './singleton.js';

const TUNED = ['--tuned'];
const MODULES = [...TUNED, '--many-modules'];

/** Each row makes one change to the row above, so the last step is beanwire's own. */
const LADDERS: [Route, Entry[]][] = [
  [
    request,
    [
      { name: 'by hand', program: 'request/by-hand' },
      { name: 'tuned', program: 'request/by-hand', args: TUNED },
      { name: 'tuned, many modules', program: 'request/by-hand', args: MODULES },
      { name: 'tuned, many modules, a proxy', program: 'request/by-hand-proxied', args: MODULES },
      { name: 'beanwire', program: 'request/beanwire' },
    ],
  ],
  [
    singleton,
    [
      { name: 'Fastify', program: 'singleton/fastify' },
      { name: 'tuned', program: 'singleton/fastify', args: TUNED },
      { name: 'tuned, many modules', program: 'singleton/fastify', args: MODULES },
      { name: 'beanwire', program: 'singleton/beanwire' },
    ],
  ],
  [
    pipeline,
    [
      { name: 'by hand', program: 'pipeline/by-hand' },
      { name: 'tuned', program: 'pipeline/by-hand', args: TUNED },
      { name: 'beanwire', program: 'pipeline/beanwire' },
    ],
  ],
];

export async function instructions(settings: Settings): Promise<Table[]> {
  if (!hasCallgrind()) {
    console.warn('\nThere is no valgrind on the PATH, so instructions are not counted.');
    return [];
  }
  const tables: Table[] = [];
  for (const [route, entries] of LADDERS) {
    // Even a smoke run takes a quarter of a minute for each row.
    const chosen = settings.scale < 1 ? entries.slice(1, 2) : entries;
    // On Node 24, some launches of the hand-written pipeline run a third more instructions.
    const launches = route === pipeline ? Math.min(3, settings.launches) : 1;
    const rows = await raceCold(chosen, settings, launches, async (entry) => ({
      value: await countInstructions(route, entry, settings),
    }));
    const id = `${route.id}-instructions`;
    tables.push({ id, title: route.title, unit: 'instructions', better: 'lower', rows });
  }
  return tables;
}
